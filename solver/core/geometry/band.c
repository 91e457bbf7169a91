/* The window of the level set: filling it, and moving it along with the cell. */
#include "core/geometry/band.h"

#include "core/base/error.h"

#include <stdlib.h>

/* Nodes between the edge and the rim of the window: the band, a tile, and the widest stencil. */
enum { MARGIN = 16, SLACK = 16 };

void band_clear(band *level) {
    g_free(level->phi);
    g_free(level->tiles);
    g_free(level->strips);
    g_free(level->bins);
    g_free(level->marks);
    *level = (band){.spacing = level->spacing, .threads = level->threads};
}

void band_copy(const band *from, band *to) {
    size_t nodes = (size_t)from->nx * (size_t)from->ny;
    g_assert(!to->phi);
    *to = *from;
    to->phi = g_memdup2(from->phi, nodes * sizeof *from->phi);
    to->tiles = g_memdup2(from->tiles, (size_t)from->tile_capacity * sizeof *from->tiles);
    to->strips = g_memdup2(from->strips, (size_t)from->threads * sizeof *from->strips);
    to->bins = g_new0(int, nodes / LANES);
    to->marks = g_malloc0(nodes);
}

void band_resize(band *level, int tile_count) {
    level->tile_count = tile_count;
    if (tile_count >= level->tile_capacity) { /* never NULL, even for an empty band */
        level->tile_capacity = 2 * tile_count + 1;
        level->tiles = g_renew(band_tile, level->tiles, level->tile_capacity);
    }
}

void band_divide(band *level) {
    level->strips = level->strips ? level->strips : g_new(band_strip, level->threads);
    band_strip strip = {0};
    for (int part = 0; part < level->threads; part++) {
        int end = MAX((part + 1) * level->tile_count / level->threads, strip.end_tile);
        while (end > 0 && end < level->tile_count && level->tiles[end].j == level->tiles[end - 1].j)
            end++;
        strip = (band_strip){strip.end_j, end < level->tile_count ? level->tiles[end].j : level->ny,
                             strip.end_tile, end};
        level->strips[part] = strip;
    }
}

void band_set_threads(band *level, int threads) {
    if (threads == level->threads)
        return;
    level->threads = threads;
    g_clear_pointer(&level->strips, g_free);
    if (level->phi)
        band_divide(level);
}

static bool tile_is_near(const band *level, int i, int j) {
    float phi[LANES];
    tile_load(level, i, j, phi);
    for (int lane = 0; lane < LANES; lane++)
        if (fabsf(phi[lane]) != BAND_REACH)
            return true;
    return false;
}

void band_adopt(band *level, float *phi) {
    size_t nodes = (size_t)level->nx * (size_t)level->ny;
    g_free(level->phi);
    g_free(level->bins);
    g_free(level->marks);
    level->phi = phi;
    level->bins = g_new0(int, nodes / LANES);
    level->marks = g_malloc0(nodes);
    band_resize(level, 0);
    for (int j = TILE; j < level->ny - TILE; j += TILE)
        for (int i = TILE; i < level->nx - TILE; i += TILE)
            if (tile_is_near(level, i, j)) {
                band_resize(level, level->tile_count + 1);
                level->tiles[level->tile_count - 1] = (band_tile){.i = i, .j = j};
            }
    band_divide(level);
}

static double tile_floor(double index) {
    return TILE * floor(index / TILE);
}

bool band_follow(band *level, box2 bounds, kerato_error *error) {
    vec2 low = band_coordinates(level, bounds.low), high = band_coordinates(level, bounds.high);
    if (level->phi && fmin(low.x, low.y) >= MARGIN && high.x < level->nx - MARGIN &&
        high.y < level->ny - MARGIN)
        return true;

    vec2 from = {tile_floor(low.x) - MARGIN - SLACK, tile_floor(low.y) - MARGIN - SLACK};
    vec2 size = sub((vec2){tile_floor(high.x) + MARGIN + SLACK, tile_floor(high.y) + MARGIN + SLACK}, from);
    if (!(size.x * size.y <= BAND_MAX_NODES)) {
        fail(error, KERATO_NUMERICAL, "the cell spans %.4g by %.4g, too much for a grid of spacing %g",
             box_size(bounds).x, box_size(bounds).y, level->spacing);
        return suggest(
            error, "Raise model.Lambda or model.gamma to hold the cell together, or raise numerics.spacing.");
    }
    int di = (int)from.x, dj = (int)from.y, nx = (int)size.x, ny = (int)size.y;
    float *phi = g_new(float, (size_t)(size.x * size.y));
    for (int j = 0; j < ny; j++)
        for (int i = 0; i < nx; i++) {
            bool known = level->phi && i + di >= 0 && i + di < level->nx && j + dj >= 0 && j + dj < level->ny;
            phi[j * nx + i] = known ? *band_node(level, i + di, j + dj) : -BAND_REACH;
        }
    level->i0 += di;
    level->j0 += dj;
    level->nx = nx;
    level->ny = ny;
    band_adopt(level, phi);
    return true;
}

/* Even-odd rule: each crossing of a grid row flips the sign of all nodes to its right. */
static void fill_signs(band *level, const outline *shape) {
    for (int k = 0; k < shape->count; k++) {
        vec2 a = band_coordinates(level, shape->points[k]);
        vec2 b = band_coordinates(level, shape->points[shape->next[k]]);
        for (int j = (int)ceil(fmin(a.y, b.y)); j < fmax(a.y, b.y); j++)
            level->marks[j * level->nx + (int)ceil(lerp(a, b, (j - a.y) / (b.y - a.y)).x)] ^= 1;
    }
    unsigned char inside = 0;
    for (int node = 0; node < level->nx * level->ny; node++) {
        inside ^= level->marks[node];
        level->marks[node] = 0;
        level->phi[node] = inside ? BAND_REACH : -BAND_REACH;
    }
}

bool band_fill(band *level, const outline *shape, kerato_error *error) {
    band_clear(level);
    if (!band_follow(level, outline_measure(shape).bounds, error))
        return false;
    g_auto(outline) fine = {0};
    outline_subdivide(shape, level->spacing, &fine);
    fill_signs(level, &fine);
    band_survey(level, &fine);
    band_redistance(level, -1);
    return true;
}

double band_value(const band *level, vec2 point) {
    vec2 at = band_coordinates(level, point);
    if (!(at.x >= 0 && at.y >= 0 && at.x < level->nx - 1 && at.y < level->ny - 1))
        return -BAND_REACH;
    const float *low = band_node(level, (int)at.x, (int)at.y), *high = low + level->nx;
    vec2 sides = lerp((vec2){low[0], low[1]}, (vec2){high[0], high[1]}, at.y - floor(at.y));
    return sides.x + (at.x - floor(at.x)) * (sides.y - sides.x);
}
