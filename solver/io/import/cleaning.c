#include "io/import/cleaning.h"

#include "io/import/loops.h"
#include "io/import/retrace.h"

enum { NODES = 500 };

/* As shares of the area: a larger piece is no stray pixel, and a smaller hole is too fine for the default
 * grid. */
static const double STRAY_PIECE = 0.02, SMALLEST_HOLE = 0.004;

static int largest_contour(const outline *all) {
    int largest = 0;
    for (int first = 0; first < all->count; first = contour_end(all, first))
        if (contour_area(all, first) > contour_area(all, largest))
            largest = first;
    return largest;
}

/* Whether a tracing is one piece, apart from stray bits. */
static bool check_whole(const outline *traced, kerato_error *error) {
    int largest = largest_contour(traced);
    if (traced->count == 0 || !(contour_area(traced, largest) > 0))
        return fail(error, KERATO_INVALID, "the outline encloses no area, or is thinner than the smoothing");
    double stray = STRAY_PIECE * contour_area(traced, largest);
    for (int first = 0; first < traced->count; first = contour_end(traced, first))
        if (first != largest && contour_area(traced, first) > stray)
            return fail(
                error, KERATO_INVALID,
                "the outline crosses itself or narrows to nothing, and leaves a second piece near (%.5g, %.5g)",
                traced->points[first].x, traced->points[first].y);
    return true;
}

/* A loop that runs backward counts against the area within the points, and one that is covered twice counts
 * double. */
static bool is_simple(const record *chosen, double filled) {
    double wound = fabs(outline_measure(&chosen->shape).area);
    return chosen->pixels || fabs(wound - filled) <= 2 * STRAY_PIECE * filled;
}

static bool would_work(const record *chosen, retracing how) {
    g_auto(outline) traced = {0};
    double filled = retrace(&chosen->shape, how, &traced);
    return check_whole(&traced, NULL) && is_simple(chosen, filled);
}

/* An option is advised only if it has been tried, and works. */
static bool advise(const record *chosen, retracing how, kerato_error *error) {
    if (chosen->pixels && !how.solid && would_work(chosen, (retracing){how.blur, NODES, true}))
        return suggest(error, "If the image is a drawing of the cell's edge, give holes=fill.");
    if (how.blur > 0 && would_work(chosen, (retracing){0, NODES, how.solid}))
        return suggest(error, "Give smooth=0, which keeps a thin neck.");
    if (chosen->pixels)
        return suggest(error,
                       "In the mask, close any gap in the edge, and widen a thin neck or cut it through.");
    return suggest(
        error,
        "Check that the points are those of one outline, in order. Widen a neck that is thinner than 1/%d of the cell, or cut the outline in two there.",
        NODES / 2);
}

/* The largest piece first, and then its holes. Returns the area that the cell gains by what is left out. */
static double keep_main_piece(findings *f, const outline *all, outline *kept) {
    int largest = largest_contour(all);
    bool keep_holes = f->options->holes != HOLES_FILL;
    double whole = contour_area(all, largest), gained = 0;
    contour_copy(all, largest, kept);
    for (int first = 0; first < all->count; first = contour_end(all, first)) {
        double own = contour_area(all, first);
        if (first == largest)
            continue;
        if (own < -SMALLEST_HOLE * whole && keep_holes &&
            contour_contains(all, largest, all->points[first])) {
            note(f, "The cell has a hole. Give holes=fill to close it.");
            contour_copy(all, first, kept);
            continue;
        }
        gained -= own;
        if (own > 1e-4 * whole)
            note(f, "A stray bit of the outline is left out.");
        else if (own < -1e-4 * whole && keep_holes)
            note(f, "Holes too small for the grid are filled.");
    }
    return gained;
}

static retracing choose_retracing(findings *f, const record *chosen) {
    retracing how = {f->options->smooth, NODES, chosen->pixels && f->options->holes == HOLES_FILL};
    if (!isnan(how.blur))
        return how;
    how.blur = 0;
    if (!chosen->stairs)
        return how;
    g_auto(outline) unused = {0};
    double area = how.solid ? retrace(&chosen->shape, how, &unused) : outline_measure(&chosen->shape).area;
    how.blur = fmin(1, sqrt(fabs(area)) / 16);
    note(
        f,
        "The pixel stairs are smoothed over %.2g pixel, keeping the area. Give smooth=PIXELS for more or less.",
        how.blur);
    return how;
}

static void note_doubts(findings *f, const record *chosen) {
    if (chosen->pixels)
        return;
    stretch edge = measure_stretch(chosen->shape.points, contour_end(&chosen->shape, 0));
    if (has_wide_gap(&edge))
        note(f, "The outline's ends lie %.3g apart, and are joined by a straight line.", edge.gap);
    double area = fabs(outline_measure(&chosen->shape).area);
    if (chosen->chain) /* Pick's theorem counts the pixels */
        note(
            f,
            "The outline steps from pixel to pixel. If it runs through the centres of a mask's edge pixels, as those of Cellpose, OpenCV and bwboundaries do, the mask is %.0f%% larger. Import the mask itself for its full area.",
            100 * (chosen->shape.count / 2.0 + 1) / area);
}

bool clean_record(findings *f, const record *chosen, outline *shape, kerato_error *error) {
    g_assert(shape->count == 0);
    retracing how = choose_retracing(f, chosen);
    g_auto(outline) traced = {0};
    double filled = retrace(&chosen->shape, how, &traced);
    if (!check_whole(&traced, error))
        return advise(chosen, how, error);
    if (!is_simple(chosen, filled)) {
        fail(error, KERATO_INVALID, "the outline crosses itself, into parts that are too large to leave out");
        return suggest(error, "Check that the points are those of one outline, in order.");
    }
    double area = filled + keep_main_piece(f, &traced, shape);
    outline_measures m = outline_measure(shape);
    if (!(area > 0 && m.area > 0))
        return fail(error, KERATO_INVALID, "the outline encloses no area");
    for (int k = 0; k < shape->count; k++) /* smoothing shrinks it */
        shape->points[k] = lerp(m.centroid, shape->points[k], sqrt(area / m.area));
    note_doubts(f, chosen);
    return true;
}
