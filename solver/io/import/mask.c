#include "io/import/mask.h"

enum { MOST_PIXELS = 40000000, SPECK = 12, MOST_RUNS_IN_A_CELL = 500000 };

/* The share of the border that the background must have. */
static const double CLEAR_MAJORITY = 0.7;

bool check_image_size(guint32 width, guint32 height, kerato_error *error) {
    if (width == 0 || height == 0 || (double)width * height > MOST_PIXELS)
        return fail(error, KERATO_INVALID,
                    "the image has %u by %u pixels; it must have 1 to %d million, so crop it", width, height,
                    MOST_PIXELS / 1000000);
    return true;
}

bool plane_init(plane *p, guint32 width, guint32 height, kerato_error *error) {
    if (!check_image_size(width, height, error))
        return false;
    *p = (plane){(int)width, (int)height, g_new0(double, (size_t)width *height)};
    return true;
}

double pixel_value(const double *channels, int count) {
    if (isnan(channels[0]) || (count % 2 == 0 && channels[count - 1] == 0))
        return -1;
    if (count < 3 || (channels[0] == channels[1] && channels[1] == channels[2]))
        return channels[0];
    double base = fmax(channels[1], channels[2]) > 255 ? 65536 : 256;
    double packed = (channels[0] * base + channels[1]) * base + channels[2];
    return isnan(packed) ? -1 : packed;
}

static double *pixel(const plane *p, int i, int j) {
    return p->values + (ptrdiff_t)j * p->width + i;
}

static double border_pixel(const plane *p, int k) {
    int along = k / 2;
    return along < p->width ? *pixel(p, along, k % 2 * (p->height - 1))
                            : *pixel(p, k % 2 * (p->width - 1), along - p->width);
}

/* Whether it has the value 0, and at least two others. */
static bool is_label_image(const plane *p) {
    double label = 0;
    bool has_zero = false, has_several = false;
    for (long k = 0; k < (long)p->width * p->height; k++) {
        double value = p->values[k];
        has_zero |= value == 0;
        has_several |= value > 0 && label > 0 && value != label;
        label = value > 0 ? value : label;
    }
    return has_zero && has_several;
}

/* The value that fills the border, whatever colour the file's look-up table gives it. */
static bool find_background(findings *f, const plane *p, double *background, kerato_error *error) {
    int count = 2 * (p->width + p->height), lead = 0, share = 0;
    for (int k = 0; k < count; k++) { /* Boyer and Moore's majority vote */
        *background = lead == 0 ? border_pixel(p, k) : *background;
        lead += border_pixel(p, k) == *background ? 1 : -1;
    }
    for (int k = 0; k < count; k++)
        share += border_pixel(p, k) == *background;
    if (share < CLEAR_MAJORITY * count && is_label_image(p)) {
        note(f, "0 is taken as background, as in any label image. Give background=VALUE if that is wrong.");
        *background = 0;
        return true;
    }
    if (share < CLEAR_MAJORITY * count) {
        fail(error, KERATO_INVALID,
             "it is not clear which pixels are background: no value fills %.0f%% of the image's border",
             100 * CLEAR_MAJORITY);
        return suggest(error, "Name it, as in background=0. For a greyscale image, give threshold=VALUE.");
    }
    if (*background == -1)
        note(f, "Transparent pixels are taken as background.");
    else
        note(
            f,
            "The value %g fills the border, and is taken as background. Give background=VALUE if that is wrong.",
            *background);
    return true;
}

typedef struct {
    int i, j;
} seed;

/* Turns the pixels that are joined to a seed, diagonally too, into background, and into rectangles of `cell`.
 * Returns their number. */
static long flood(plane *p, seed start, double background, record *cell) {
    double label = *pixel(p, start.i, start.j);
    g_autoptr(GArray) seeds = g_array_new(FALSE, FALSE, sizeof(seed));
    long pixels = 0;
    for (g_array_append_val(seeds, start); seeds->len > 0 && cell->shape.count < 4 * MOST_RUNS_IN_A_CELL;) {
        seed at = g_array_index(seeds, seed, seeds->len - 1);
        g_array_set_size(seeds, seeds->len - 1);
        int left = at.i, right = at.i;
        while (right < p->width && *pixel(p, right, at.j) == label)
            *pixel(p, right++, at.j) = background;
        if (right == left)
            continue;
        while (left > 0 && *pixel(p, left - 1, at.j) == label)
            *pixel(p, --left, at.j) = background;
        const vec2 corners[] = {{left, at.j}, {right, at.j}, {right, at.j + 1}, {left, at.j + 1}};
        for (int k = 0; k < 4; k++)
            outline_add(&cell->shape, corners[k]);
        outline_close(&cell->shape);
        pixels += right - left;
        cell->clipped |= left == 0 || right == p->width || at.j == 0 || at.j + 1 == p->height;
        for (int j = at.j - 1; j <= at.j + 1; j += 2)
            for (int i = MAX(left - 1, 0); j >= 0 && j < p->height && i <= MIN(right, p->width - 1); i++)
                if (*pixel(p, i, j) == label && (i < left || i == 0 || *pixel(p, i - 1, j) != label))
                    g_array_append_vals(seeds, &(seed){i, j}, 1);
    }
    return pixels;
}

/* In a mask or a label image, few pixels of a cell have a neighbour of a third value. Where edges are blended
 * or noisy, most changes along a row are of that kind. */
static bool has_grey_levels(const plane *p, double background) {
    long lonely = 0, changes = 0;
    const double *v = p->values;
    for (long k = 1; k + 1 < (long)p->width * p->height; k++) {
        if (v[k] == v[k - 1])
            continue;
        changes++;
        lonely +=
            v[k] != background && v[k] != v[k + 1] && (v[k - 1] != background || v[k + 1] != background);
    }
    return lonely > 10 && 5 * lonely > changes;
}

bool check_channel(const findings *f, int count, kerato_error *error) {
    return f->options->channel <= count ||
           fail(error, KERATO_INVALID, "channel is %d, but a pixel of the image has %d", f->options->channel,
                count);
}

bool read_mask(findings *f, plane *p, int slice, kerato_error *error) {
    const import_options *options = f->options;
    bool cut = !isnan(options->threshold);
    for (long k = 0; cut && k < (long)p->width * p->height; k++)
        p->values[k] = p->values[k] >= options->threshold ? 1 : 0;
    double background = options->background;
    if (has_grey_levels(p, isnan(background) ? p->values[0] : background)) {
        fail(error, KERATO_INVALID, "the image has grey levels or blended edges, so it is no mask");
        return suggest(error, "Say where the cell ends, as in threshold=128, or make a mask in Fiji.");
    }
    if (isnan(background) && !find_background(f, p, &background, error))
        return false;
    for (int j = 0; j < p->height; j++)
        for (int i = 0; i < p->width; i++) {
            double label = *pixel(p, i, j);
            if (label == background)
                continue;
            record cell = {.pixels = true, .stairs = true};
            if (flood(p, (seed){i, j}, background, &cell) < SPECK) {
                outline_clear(&cell.shape);
                if (json_array_size(f->notes) < 3)
                    note(f, "Specks of fewer than %d pixels are left out.", SPECK);
                continue;
            }
            cell.name = slice > 0 ? g_strdup_printf("slice %d, value %.10g", slice, label)
                                  : g_strdup_printf("value %.10g", label);
            g_ascii_dtostr(f->place.track, sizeof f->place.track, label);
            current_series(f)->track_source = "the labels of the mask";
            if (!add_record(f, cell, error))
                return false;
        }
    return true;
}
