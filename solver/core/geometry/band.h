/* A narrow-band level set on a window that follows the cell.
 *
 * φ is positive inside the cell and is measured in grid spacings. The nodes of the unbounded lattice lie at
 * ((i + ½) h, (j + ½) h), which makes it symmetric about both axes. Only the tiles of 4 × 4 nodes near the
 * edge are ever visited; in all others φ = ±BAND_REACH. Results depend neither on where the window lies nor
 * on how it is divided among threads. */
#pragma once

#include "core/base/simd.h"
#include "core/geometry/outline.h"

#include <kerato/error.h>

enum { TILE = 4, BAND_MAX_NODES = 16 << 20 };
#define BAND_REACH 5.0f

/* A tile near the edge, with the nearest point of the edge for each of its nodes. Lane = 4 row + column. */
typedef struct {
    int i, j;              /* its first node in the window */
    float distance[LANES]; /* in spacings; at most BAND_REACH */
    float share[LANES];    /* how far along `segment` the nearest point lies */
    int segment[LANES];
} band_tile;

/* One thread's share of the band: whole rows of tiles. Fetching a value from another core's cache takes as
 * long as a tile's update, so each thread keeps to its strip in every loop. */
typedef struct {
    int j, end_j;       /* rows of nodes */
    int tile, end_tile; /* in the band's list */
} band_strip;

typedef struct {
    double spacing;
    int threads;
    int i0, j0, nx, ny; /* the window in the lattice; multiples of TILE */
    float *phi;
    band_tile *tiles; /* in row-major order */
    int tile_count, tile_capacity;
    band_strip *strips;   /* one for each thread */
    int *bins;            /* scratch for band_survey, one for each tile of the window; zero between calls */
    unsigned char *marks; /* scratch for band_trace, one for each node; zero between calls */
} band;

void band_clear(band *level);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(band, band_clear)

/* `to` must be empty. */
void band_copy(const band *from, band *to);

/* Sets φ to the signed distance from `shape`. */
bool band_fill(band *level, const outline *shape, kerato_error *error);

/* Takes over `phi`, a saved copy of the window given by i0, j0, nx and ny. */
void band_adopt(band *level, float *phi);

/* Moves the window, if need be, to keep the band around `bounds` inside it. */
bool band_follow(band *level, box2 bounds, kerato_error *error);

/* Chooses the tiles around `edge`, the zero level, and finds each node's nearest point on it. */
void band_survey(band *level, const outline *edge);

/* Finds the nearest points on an `edge` that has moved by less than a spacing. The tiles stay. */
void band_resurvey(band *level, const outline *edge);

/* After a survey: resets φ to the signed distance, except within `keep` spacings of the edge. */
void band_redistance(band *level, float keep);

/* The zero level of φ. */
void band_trace(band *level, outline *edge);

/* φ at any point, by bilinear interpolation. */
double band_value(const band *level, vec2 point);

/* The point that lies `offset` spacings from node (i, j) of the window. */
static inline vec2 band_between(const band *level, int i, int j, vec2 offset) {
    return scale(level->spacing, add((vec2){level->i0 + i + 0.5, level->j0 + j + 0.5}, offset));
}

/* A point's position in the window, in spacings. */
static inline vec2 band_coordinates(const band *level, vec2 point) {
    return (vec2){point.x / level->spacing - 0.5 - level->i0, point.y / level->spacing - 0.5 - level->j0};
}

static inline float *band_node(const band *level, int i, int j) {
    return level->phi + (ptrdiff_t)j * level->nx + i;
}

static inline void tile_load(const band *level, int i, int j, float lanes[LANES]) {
    const float *corner = band_node(level, i, j);
    for (ptrdiff_t row = 0, stride = level->nx; row < TILE; row++)
        memcpy(lanes + TILE * row, corner + row * stride, TILE * sizeof(float));
}

static inline void tile_store(band *level, int i, int j, const float lanes[LANES]) {
    float *corner = band_node(level, i, j);
    for (ptrdiff_t row = 0, stride = level->nx; row < TILE; row++)
        memcpy(corner + row * stride, lanes + TILE * row, TILE * sizeof(float));
}

/* Sets the length of the list of tiles. */
void band_resize(band *level, int tile_count);

/* Gives each strip about as many tiles. */
void band_divide(band *level);
void band_set_threads(band *level, int threads);

/* Whether a segment of the edge that starts at `point` may come within reach of a strip. */
static inline bool strip_reaches(const band *level, band_strip strip, vec2 point) {
    return point.y >= band_between(level, 0, strip.j, (vec2){0, -BAND_REACH - 2}).y &&
           point.y <= band_between(level, 0, strip.end_j, (vec2){0, BAND_REACH + 2}).y;
}

/* Runs a statement for each `index` in the list of tiles, each strip on its own thread. */
// NOLINTBEGIN(bugprone-macro-parentheses): `index` is declared
#define FOR_EACH_TILE(level, index, ...)                                                                     \
    FOR_EACH_SHARED((level)->threads, part, (level)->threads,                                                \
                    for (int index = (level)->strips[part].tile; index < (level)->strips[part].end_tile;     \
                         index++) __VA_ARGS__)
// NOLINTEND(bugprone-macro-parentheses)
