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

static segment segment_of(const band *level, const outline *edge, int k) {
    /* Lattice coordinates first: subtracting the window's corner must not round. */
    double per_spacing = 1 / level->spacing;
    vec2 a = scale(per_spacing, edge->points[k]), b = scale(per_spacing, edge->points[edge->next[k]]);
    vec2 whole = {(double)(long)a.x, (double)(long)a.y};
    segment s = {.i = (int)whole.x - level->i0,
                 .j = (int)whole.y - level->j0,
                 .offset = narrow(sub(sub(a, whole), (vec2){0.5, 0.5})),
                 .chord = narrow(sub(b, a))};
    s.inverse_square = 1 / maxf(dotf(s.chord, s.chord), 1e-12f);
    /* Adding 8 before truncating rounds down, also for the negative offsets. */
    s.ti0 = (s.i + (int)(s.offset.x + minf(s.chord.x, 0) + 8) - 7 - (int)BAND_REACH) / TILE;
    s.ti1 = (s.i + (int)(s.offset.x + maxf(s.chord.x, 0) + 8) - 8 + (int)BAND_REACH) / TILE;
    s.tj0 = (s.j + (int)(s.offset.y + minf(s.chord.y, 0) + 8) - 7 - (int)BAND_REACH) / TILE;
    s.tj1 = (s.j + (int)(s.offset.y + maxf(s.chord.y, 0) + 8) - 8 + (int)BAND_REACH) / TILE;
    return s;
}

/* Consecutive segments that are tested against one tile. The edge may pass a tile several times. */
typedef struct {
    int first, end;
    int next; /* the tile's next stretch, counted from 1; 0 after the last */
} stretch;

/* One thread's share: whole rows of tiles. `level->bins` holds each tile's first stretch, counted from 1. */
typedef struct {
    int row, end_row;
    int tile, end_tile; /* in the band's list, as it was */
    stretch *stretches;
    int *touched, touched_count; /* the bins that are in use */
} strip;

static int first_tile_from(const band *level, int row) {
    int low = 0, high = level->tile_count;
    while (low < high)
        if (level->tiles[(low + high) / 2].j < row * TILE)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    return low;
}

/* Strips with about as many tiles each. They decide who does the work, and nothing of its result. */
static strip strip_of(const band *level, int part) {
    int rows[2];
    for (int k = 0; k < 2; k++) {
        int tile = (part + k) * level->tile_count / level->threads;
        rows[k] = part + k == 0              ? 0
                  : tile < level->tile_count ? level->tiles[tile].j / TILE
                                             : level->ny / TILE;
    }
    return (strip){.row = rows[0],
                   .end_row = rows[1],
                   .tile = first_tile_from(level, rows[0]),
                   .end_tile = first_tile_from(level, rows[1])};
}

/* Goes through the segments backward, so that each tile's stretches end up in rising order. */
static void bin_segments(band *level, const segment *segments, int count, strip *own) {
    enum { MOST_TILES = 16 }; /* within reach of one segment */
    own->stretches = g_new(stretch, (size_t)count * MOST_TILES + 1);
    own->touched = g_new(int, (size_t)count *MOST_TILES + 1);
    int used = 0, columns = level->nx / TILE;
    for (int end = count, first = 0; end > 0; end = first) {
        const segment *s = &segments[end - 1];
        for (first = end - 1; first > 0 && memcmp(&segments[first - 1].ti0, &s->ti0, 4 * sizeof(int)) == 0;)
            first--;
        for (int tj = MAX(s->tj0, own->row); tj <= MIN(s->tj1, own->end_row - 1); tj++)
            for (int ti = s->ti0; ti <= s->ti1; ti++) {
                int *bin = &level->bins[tj * columns + ti];
                if (*bin && own->stretches[*bin].first == end) {
                    own->stretches[*bin].first = first;
                    continue;
                }
                if (!*bin)
                    own->touched[own->touched_count++] = tj * columns + ti;
                own->stretches[++used] = (stretch){first, end, *bin};
                *bin = used;
            }
    }
}

KERNEL static void find_nearest(band_tile *restrict tile, const segment *segments, const stretch *stretches,
                                int at) {
    float best[LANES];
    int share[LANES], which[LANES];
    EACH_LANE {
        best[lane] = BAND_REACH * BAND_REACH;
        share[lane] = 0;
        which[lane] = 0;
    }
    for (; at; at = stretches[at].next)
        for (int k = stretches[at].first; k < stretches[at].end; k++) {
            segment s = segments[k];
            EACH_LANE {
                int i = tile->i - s.i + (lane & 3), j = tile->j - s.j + (lane >> 2);
                vec2f r = {(float)i - s.offset.x, (float)j - s.offset.y};
                float along = unit_clamp(dotf(r, s.chord) * s.inverse_square);
                float square = squaref(r.x - along * s.chord.x) + squaref(r.y - along * s.chord.y);
                int nearer = -(square < best[lane]); /* a mask: GCC makes a branch of a condition */
                share[lane] ^= (share[lane] ^ bits_of(along)) & nearer;
                which[lane] ^= (which[lane] ^ k) & nearer;
                best[lane] = minf(square, best[lane]);
            }
        }
    EACH_LANE {
        tile->distance[lane] = sqrtf(best[lane]);
        tile->share[lane] = float_of(share[lane]);
        tile->segment[lane] = which[lane];
    }
}

static int bin_of(const band *level, const band_tile *tile) {
    return level->bins[tile->j / TILE * (level->nx / TILE) + tile->i / TILE];
}

static void flatten_left_tiles(band *level, const strip *own) {
    for (const band_tile *tile = level->tiles + own->tile; tile < level->tiles + own->end_tile; tile++) {
        if (bin_of(level, tile))
            continue;
        float phi[LANES];
        tile_load(level, tile->i, tile->j, phi);
        for (int lane = 0; lane < LANES; lane++)
            phi[lane] = phi[lane] > 0 ? BAND_REACH : -BAND_REACH;
        tile_store(level, tile->i, tile->j, phi);
    }
}

/* Fills the strip's part of the list with its tiles in row-major order. */
static void list_tiles(band *level, const strip *own) {
    band_tile *tile = level->tiles + own->tile;
    const int *bin = level->bins + (ptrdiff_t)own->row * (level->nx / TILE);
    for (int j = own->row * TILE; j < own->end_row * TILE; j += TILE)
        for (int i = 0; i < level->nx; i += TILE)
            if (*bin++) {
                tile->i = i;
                tile++->j = j;
            }
}

static strip bin_strip(band *level, const segment *segments, int count, int part, bool retile) {
    strip own = strip_of(level, part);
    bin_segments(level, segments, count, &own);
    if (retile)
        flatten_left_tiles(level, &own);
    return own;
}

static void finish_strip(band *level, const segment *segments, const strip *own, bool retile) {
    if (retile)
        list_tiles(level, own);
    for (band_tile *tile = level->tiles + own->tile; tile < level->tiles + own->end_tile; tile++)
        find_nearest(tile, segments, own->stretches, bin_of(level, tile));
    for (int k = 0; k < own->touched_count; k++)
        level->bins[own->touched[k]] = 0;
    g_free(own->stretches);
    g_free(own->touched);
}

static void survey(band *level, const outline *edge, bool retile) {
    int threads = level->threads;
    g_autofree segment *segments = g_new(segment, edge->count);
    g_autofree strip *strips = g_new0(strip, threads);
    FOR_EACH_SHARED(threads, k, edge->count, segments[k] = segment_of(level, edge, k));
    FOR_EACH_SHARED(threads, part, threads,
                    strips[part] = bin_strip(level, segments, edge->count, part, retile));
    for (int part = 0; retile && part < threads; part++) {
        strips[part].tile = part > 0 ? strips[part - 1].end_tile : 0;
        strips[part].end_tile = strips[part].tile + strips[part].touched_count;
        band_resize(level, strips[part].end_tile);
    }
    FOR_EACH_SHARED(threads, part, threads, finish_strip(level, segments, &strips[part], retile));
}

void band_survey(band *level, const outline *edge) {
    survey(level, edge, true);
}

void band_resurvey(band *level, const outline *edge) {
    survey(level, edge, false);
}

KERNEL static void redistance(band *level, const band_tile *tile, float keep) {
    float phi[LANES];
    tile_load(level, tile->i, tile->j, phi);
    EACH_LANE {
        float distance = tile->distance[lane], target = phi[lane] > 0 ? distance : -distance;
        float kept = unit_clamp(keep + 1 - distance); /* fades over one spacing */
        phi[lane] = target + kept * (phi[lane] - target);
    }
    tile_store(level, tile->i, tile->j, phi);
}

void band_redistance(band *level, float keep) {
    FOR_EACH_SHARED(level->threads, t, level->tile_count, redistance(level, &level->tiles[t], keep));
}
