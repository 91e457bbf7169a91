/* The nearest point of the edge for every node of the band, by testing each tile against the segments near
 * it. It serves twice: to carry the stress from the edge to the nodes, and to restore φ to a distance. */
#include "levelset/band.h"

/* A segment in window coordinates. Its start is split so that floats keep their digits in a large window. */
typedef struct {
    int i, j;
    vec2f offset, chord;
    float inverse_square;
    int ti0, ti1, tj0, tj1; /* the tiles within reach */
} segment;

static segment *segments_of(const band *level, const outline *edge) {
    segment *segments = g_new(segment, edge->count);
    double per_spacing = 1 / level->spacing;
    for (int k = 0; k < edge->count; k++) {
        /* Lattice coordinates first: subtracting the window's corner must not round. */
        vec2 a = scale(per_spacing, edge->points[k]), b = scale(per_spacing, edge->points[edge->next[k]]);
        vec2 whole = {(double)(long)a.x, (double)(long)a.y};
        segment *s = &segments[k];
        s->i = (int)whole.x - level->i0;
        s->j = (int)whole.y - level->j0;
        s->offset = narrow(sub(sub(a, whole), (vec2){0.5, 0.5}));
        s->chord = narrow(sub(b, a));
        s->inverse_square = 1 / maxf(dotf(s->chord, s->chord), 1e-12f);
        /* Adding 8 before truncating rounds down, also for the negative offsets. */
        s->ti0 = (s->i + (int)(s->offset.x + minf(s->chord.x, 0) + 8) - 7 - (int)BAND_REACH) / TILE;
        s->ti1 = (s->i + (int)(s->offset.x + maxf(s->chord.x, 0) + 8) - 8 + (int)BAND_REACH) / TILE;
        s->tj0 = (s->j + (int)(s->offset.y + minf(s->chord.y, 0) + 8) - 7 - (int)BAND_REACH) / TILE;
        s->tj1 = (s->j + (int)(s->offset.y + maxf(s->chord.y, 0) + 8) - 8 + (int)BAND_REACH) / TILE;
    }
    return segments;
}

/* Counting sort of the segments by tile. Those of tile t are members[bins[t]] to members[bins[t + 1] - 1]. */
static int *bin_segments(band *level, const segment *segments, int count) {
    int columns = level->nx / TILE, tiles = columns * (level->ny / TILE), *bins = level->bins;
    memset(bins, 0, (size_t)(tiles + 1) * sizeof *bins);
    for (const segment *s = segments; s < segments + count; s++)
        for (int tj = s->tj0; tj <= s->tj1; tj++)
            for (int ti = s->ti0; ti <= s->ti1; ti++)
                bins[tj * columns + ti]++;
    for (int t = 1; t <= tiles; t++)
        bins[t] += bins[t - 1];
    int *members = g_new(int, bins[tiles]);
    for (int k = count - 1; k >= 0; k--)
        for (int tj = segments[k].tj0; tj <= segments[k].tj1; tj++)
            for (int ti = segments[k].ti0; ti <= segments[k].ti1; ti++)
                members[--bins[tj * columns + ti]] = k;
    return members;
}

KERNEL static void find_nearest(band_tile *restrict tile, const segment *segments, const int *members,
                                int count) {
    float best[LANES], share[LANES];
    int which[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        best[lane] = BAND_REACH * BAND_REACH;
        share[lane] = 0;
        which[lane] = 0;
    }
    for (int m = 0; m < count; m++) {
        int k = members[m];
        segment s = segments[k];
        EACH_LANE {
            int i = tile->i - s.i + (lane & 3), j = tile->j - s.j + (lane >> 2);
            vec2f r = {(float)i - s.offset.x, (float)j - s.offset.y};
            float along = minf(maxf(dotf(r, s.chord) * s.inverse_square, 0), 1);
            float square = squaref(r.x - along * s.chord.x) + squaref(r.y - along * s.chord.y);
            bool nearer = square < best[lane];
            share[lane] = nearer ? along : share[lane];
            which[lane] = nearer ? k : which[lane];
            best[lane] = minf(square, best[lane]);
        }
    }
    EACH_LANE {
        tile->distance[lane] = sqrtf(best[lane]);
        tile->share[lane] = share[lane];
        tile->segment[lane] = which[lane];
    }
}

static const int *bin_of(const band *level, int i, int j) {
    return &level->bins[j / TILE * (level->nx / TILE) + i / TILE];
}

static void flatten(band *level, const band_tile *tile) {
    float phi[LANES];
    tile_load(level, tile->i, tile->j, phi);
    for (int lane = 0; lane < LANES; lane++)
        phi[lane] = phi[lane] > 0 ? BAND_REACH : -BAND_REACH;
    tile_store(level, tile->i, tile->j, phi);
}

static void choose_tiles(band *level) {
    for (const band_tile *tile = level->tiles; tile < level->tiles + level->tile_count; tile++) {
        const int *bin = bin_of(level, tile->i, tile->j);
        if (bin[0] == bin[1])
            flatten(level, tile);
    }
    level->tile_count = 0;
    const int *bin = level->bins;
    for (int j = 0; j < level->ny; j += TILE)
        for (int i = 0; i < level->nx; i += TILE, bin++)
            if (bin[0] != bin[1])
                band_add_tile(level, i, j);
}

static void survey(band *level, const outline *edge, bool retile) {
    g_autofree segment *segments = segments_of(level, edge);
    g_autofree int *members = bin_segments(level, segments, edge->count);
    if (retile)
        choose_tiles(level);
#pragma omp parallel for num_threads(level->threads) if (level->threads > 1)
    for (int t = 0; t < level->tile_count; t++) {
        band_tile *tile = &level->tiles[t];
        const int *bin = bin_of(level, tile->i, tile->j);
        find_nearest(tile, segments, members + bin[0], bin[1] - bin[0]);
    }
}

void band_survey(band *level, const outline *edge) {
    survey(level, edge, true);
}

void band_resurvey(band *level, const outline *edge) {
    survey(level, edge, false);
}

KERNEL static void redistance(band *level, float keep) {
    for (const band_tile *tile = level->tiles; tile < level->tiles + level->tile_count; tile++) {
        float phi[LANES];
        tile_load(level, tile->i, tile->j, phi);
        EACH_LANE {
            float distance = tile->distance[lane], target = phi[lane] > 0 ? distance : -distance;
            float kept = minf(maxf(keep + 1 - distance, 0), 1); /* fades over one spacing */
            phi[lane] = target + kept * (phi[lane] - target);
        }
        tile_store(level, tile->i, tile->j, phi);
    }
}

void band_redistance(band *level, float keep) {
    redistance(level, keep);
}
