#include "core/edge/noise.h"

#include "core/base/random.h"

/* A place feels this many nodes along each axis. The next would add 4·10⁻⁶ of a height. */
enum { REACH = 10 };

/* One call of the generator gives the heights of a node at so many times. */
enum { DRAWN_TOGETHER = 4 };

enum { X, Y, T };

void noise_cache_clear(noise_cache *cache) {
    g_free(cache->heights);
    *cache = (noise_cache){0};
}

/* `place` is in spacings of the lattice. */
static int first_node(double place) {
    return (int)floor(place) + 1 - REACH / 2;
}

/* exp(-u²/2) for each node in reach, at the distance u. Successive ratios fall by the factor e. */
static void weigh_nodes(double place, double weights[REACH]) {
    double u = place - first_node(place), ratio = exp(u - 0.5);
    weights[0] = exp(-u * u / 2);
    for (int k = 1; k < REACH; k++) {
        weights[k] = weights[k - 1] * ratio;
        ratio *= 1 / M_E;
    }
}

static float *heights_at(const noise_cache *cache, int i, int j) {
    return cache->heights +
           ((size_t)(j - cache->low[Y]) * (size_t)cache->size[X] + (size_t)(i - cache->low[X])) *
               (size_t)cache->size[T];
}

static bool holds(const noise_cache *cache, const int low[3], const int size[3]) {
    for (int axis = X; axis <= T; axis++)
        if (low[axis] < cache->low[axis] || low[axis] + size[axis] > cache->low[axis] + cache->size[axis])
            return false;
    return true;
}

/* With a margin, so that it serves for a while. */
static void draw_heights(noise_cache *cache, const cell_state *cell, const int low[3], const int size[3]) {
    int start = DRAWN_TOGETHER * (int)floor((double)low[T] / DRAWN_TOGETHER), times = 5 * DRAWN_TOGETHER;
    g_free(cache->heights);
    *cache = (noise_cache){{low[X] - 1, low[Y] - 1, start}, {size[X] + 2, size[Y] + 2, times}, NULL};
    cache->heights = g_new(float, (size_t)cache->size[X] * (size_t)cache->size[Y] * (size_t)times);
    for (int j = cache->low[Y]; j < cache->low[Y] + cache->size[Y]; j++)
        for (int i = cache->low[X]; i < cache->low[X] + cache->size[X]; i++)
            for (int k = 0; k < times; k += DRAWN_TOGETHER) {
                double drawn[DRAWN_TOGETHER];
                random_normals((random_place){cell->noise.seed, FOR_NOISE, {i, j, start + k, cell->number}},
                               drawn);
                for (int n = 0; n < DRAWN_TOGETHER; n++)
                    heights_at(cache, i, j)[k + n] = (float)drawn[n];
            }
}

/* The heights of the nodes in a block, each summed over time. Free it. */
static double *heights_now(const noise_cache *cache, const int low[3], const int size[3], double time) {
    double weights[REACH], *plane = g_new(double, (size_t)size[X] * (size_t)size[Y]), *sum = plane;
    weigh_nodes(time, weights);
    for (int j = 0; j < size[Y]; j++)
        for (int i = 0; i < size[X]; i++, sum++) {
            const float *heights = heights_at(cache, low[X] + i, low[Y] + j) + (low[T] - cache->low[T]);
            *sum = 0;
            for (int k = 0; k < REACH; k++)
                *sum += weights[k] * (double)heights[k];
        }
    return plane;
}

static vec2 place_of(const cell_state *cell, int marker) {
    return scale(2 / cell->noise.length, sub(cell->edge.points[marker], cell->measures.centroid));
}

void add_noise(const cell_state *cell, noise_cache *cache, double *speeds) {
    box2 around = empty_box();
    for (int marker = 0; marker < cell->edge.count; marker++)
        around = box_with(around, place_of(cell, marker));
    double time = 2 * cell->t / cell->noise.time;
    const int low[3] = {first_node(around.low.x), first_node(around.low.y), first_node(time)};
    const int size[3] = {first_node(around.high.x) - low[X] + REACH,
                         first_node(around.high.y) - low[Y] + REACH, REACH};
    if (!holds(cache, low, size))
        draw_heights(cache, cell, low, size);
    g_autofree double *plane = heights_now(cache, low, size, time);
    double strength =
        cell->noise.amplitude * pow(M_PI, -0.75); /* the squared weights along an axis add up to √π */
    for (int marker = 0; marker < cell->edge.count; marker++) {
        vec2 place = place_of(cell, marker);
        double along[REACH], across[REACH], columns[REACH] = {0}, sum = 0;
        weigh_nodes(place.x, along);
        weigh_nodes(place.y, across);
        const double *row =
            plane + (ptrdiff_t)(first_node(place.y) - low[Y]) * size[X] + (first_node(place.x) - low[X]);
        for (ptrdiff_t j = 0; j < REACH; j++)
            for (int i = 0; i < REACH; i++)
                columns[i] += across[j] * row[j * size[X] + i];
        for (int i = 0; i < REACH; i++)
            sum += along[i] * columns[i];
        speeds[marker] += strength * sum;
    }
}
