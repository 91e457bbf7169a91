#include "io/draw/canvas.h"

#include "core/base/text.h"
#include "io/draw/png.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <kerato/kerato.h>
#include <pthread.h>
#include <stdint.h>

/* cairo's fonts are shared by all threads, and not safely. A PDF reads them again as it is finished. */
static pthread_mutex_t font_lock = PTHREAD_MUTEX_INITIALIZER;

static cairo_status_t collect(void *bytes, const unsigned char *data, unsigned length) {
    g_string_append_len(bytes, (const char *)data, length);
    return CAIRO_STATUS_SUCCESS;
}

static const double POINTS_PER_INCH = 72;

void canvas_refuse(const canvas *c, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (c->refusal->len == 0)
        g_string_vprintf(c->refusal, format, arguments);
    va_end(arguments);
}

/* In points: the smallest page. */
static const vec2 TIGHTEST = {260, 120};

/* The font_size at which a point is a pixel. */
static const double NATURAL_FONT = 13.0 * 72 / PIXELS_PER_INCH;

static double usual_pixels_per_point(vec2 size, vec2 natural) {
    static const vec2 READABLE = {400, 260};
    double fitted = fmin(size.x / natural.x, size.y / natural.y);
    /* Small pictures keep their text readable for as long as it fits. */
    return fmax(fitted, fmin(0.85, fmin(size.x / READABLE.x, size.y / READABLE.y)));
}

/* Margins and lines grow with the text, so that the layout holds. */
static double pixels_per_point(const canvas *c, const kerato_view *view, vec2 size, vec2 natural) {

    static const double WIDEST = 4000;
    double usual = usual_pixels_per_point(size, natural), wanted = view->font_size / NATURAL_FONT;
    if (view->font_size == 0)
        return usual;
    double least = fmin(usual, fmax(size.x, size.y) / WIDEST);
    double by_width = size.x / TIGHTEST.x, by_height = size.y / fmax(TIGHTEST.y, natural.y / 3);
    double most = fmax(usual, fmin(by_width, by_height));
    const char *side = wanted > by_width ? "width" : "height";
    if (most * NATURAL_FONT < SMALLEST_FONT)
        canvas_refuse(c, "a picture of %g by %g pixels is too small for any font_size; give a larger %s",
                      size.x, size.y, side);
    else if (wanted < least || wanted > most)
        canvas_refuse(
            c,
            "font_size is %g; in a picture of %g by %g pixels it must be from %g to %g. Choose one of those, or a %s %s",
            view->font_size, size.x, size.y, fmax(ceil(least * NATURAL_FONT), SMALLEST_FONT),
            floor(most * NATURAL_FONT), wanted < least ? "smaller" : "larger",
            wanted < least ? "size" : side);
    return CLAMP(wanted, least, most);
}

/* Only ASCII is safe in all three formats. Free it. */
static char *metadata_of(const kerato_view *view) {
    g_autofree char *given = g_utf8_make_valid(view->given_text, -1);
    g_auto(GStrv) lines = g_strsplit(given, "\n", -1);
    g_autoptr(json_t) all =
        json_pack("{ss ss s[]}", "kerato", kerato_version(), "commit", kerato_commit(), "options");
    for (char **line = lines; *line && **line; line++)
        json_array_append_new(json_object_get(all, "options"), json_string(*line));
    json_object_update_missing(all, (json_t *)view->origin);
    json_t *spec = json_copy(json_object_get(all, "spec"));
    json_object_del(spec, "name"); /* a figure is published, and these are for the lab */
    json_object_del(spec, "tags");
    json_object_set_new(all, "spec", spec);
    g_autofree char *text = json_compact(all);
    g_autofree gunichar2 *units = g_utf8_to_utf16(text, -1, NULL, NULL, NULL);
    GString *out = g_string_new(NULL);
    for (const gunichar2 *at = units; at && *at; at++)
        if (*at < 127 && !strchr("<>&", *at))
            g_string_append_c(out, (char)*at);
        else
            g_string_append_printf(out, "\\u%04x", *at);
    return g_string_free(out, FALSE);
}

/* Its unit is a pixel. */
static cairo_surface_t *new_surface(const canvas *c, vec2 size) {
    if (c->format == KERATO_SVG) {
        cairo_surface_t *svg = cairo_svg_surface_create_for_stream(collect, c->bytes, size.x, size.y);
        cairo_svg_surface_set_document_unit(svg, CAIRO_SVG_UNIT_PX);
        return svg;
    }
    if (c->format == KERATO_PDF) {
        double pixel = POINTS_PER_INCH / PIXELS_PER_INCH;
        cairo_surface_t *pdf =
            cairo_pdf_surface_create_for_stream(collect, c->bytes, pixel * size.x, pixel * size.y);
        cairo_pdf_surface_set_metadata(pdf, CAIRO_PDF_METADATA_CREATE_DATE,
                                       ""); /* so that its bytes repeat */
        cairo_pdf_surface_set_metadata(pdf, CAIRO_PDF_METADATA_SUBJECT, c->metadata);
        cairo_surface_set_device_scale(pdf, pixel, pixel);
        return pdf;
    }
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)size.x, (int)size.y);
}

static vec2 size_in_pixels(const kerato_view *view, vec2 natural) {
    vec2 size = {view->width, view->height};
    if (size.x == 0 && size.y == 0)
        size.x = floor(natural.x * fmin(view->largest_side / fmax(natural.x, natural.y), 1));
    if (size.x == 0)
        size.x = CLAMP(round(size.y * natural.x / natural.y), 1, view->largest_side);
    if (size.y == 0)
        size.y = CLAMP(round(size.x * natural.y / natural.x), 1, view->largest_side);
    return size;
}

/* Gives a PNG more pixels for the same picture. Returns its new size. */
static vec2 sharpen(canvas *c, const kerato_view *view, vec2 size) {
    double factor = view->dpi / PIXELS_PER_INCH, longest = fmax(size.x, size.y);
    if (c->format != KERATO_PNG) {
        canvas_refuse(c, "dpi has no effect on an SVG or a PDF, which is sharp at any size");
        return size;
    }
    if (round(factor * longest) > view->largest_side) {
        canvas_refuse(c,
                      "dpi is %g, but a side may have only %d pixels, so at this size it can be at most %g",
                      view->dpi, view->largest_side, floor(PIXELS_PER_INCH * view->largest_side / longest));
        return size;
    }
    c->pixels *= factor;
    c->dpi = view->dpi;
    return (vec2){round(factor * size.x), round(factor * size.y)};
}

vec2 page_size(const kerato_view *view, vec2 natural) {
    vec2 size = size_in_pixels(view, natural);
    double pixels =
        view->font_size > 0 ? view->font_size / NATURAL_FONT : usual_pixels_per_point(size, natural);
    return (vec2){size.x / pixels, size.y / pixels};
}

canvas canvas_begin(kerato_format format, const kerato_view *view, vec2 natural) {
    return canvas_begin_tall(format, view, natural, 0);
}

canvas canvas_begin_tall(kerato_format format, const kerato_view *view, vec2 natural, double least_height) {
    g_assert(format != KERATO_JSON && natural.x > 0 && natural.y > 0);
    canvas c = {.fixed_font = view->font_size > 0,
                .format = format,
                .bytes = g_string_new(NULL),
                .metadata = format == KERATO_PPM ? NULL : metadata_of(view),
                .svg_text = g_string_new(NULL),
                .refusal = g_string_new(NULL)};
    vec2 size = size_in_pixels(view, natural);
    if (height_follows_text(view) && page_size(view, natural).x >= TIGHTEST.x)
        size.y = CLAMP(ceil(fmax(least_height, TIGHTEST.y) * view->font_size / NATURAL_FONT), size.y,
                       view->largest_side);
    c.pixels = pixels_per_point(&c, view, size, natural);
    c.size = (vec2){size.x / c.pixels, size.y / c.pixels};
    cairo_surface_t *surface = new_surface(&c, view->dpi > 0 ? sharpen(&c, view, size) : size);
    c.cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    set_color(&c, WHITE, 1);
    cairo_paint(c.cr);
    cairo_scale(c.cr, c.pixels, c.pixels);
    cairo_set_line_join(c.cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(c.cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_fill_rule(c.cr, CAIRO_FILL_RULE_EVEN_ODD);
    return c;
}

static void encode_ppm(cairo_surface_t *image, GString *out) {
    int width = cairo_image_surface_get_width(image), height = cairo_image_surface_get_height(image);
    size_t count = (size_t)width * (size_t)height;
    cairo_surface_flush(image);
    g_string_printf(out, "P6\n%d %d\n255\n", width, height);
    const uint32_t *pixels = (void *)cairo_image_surface_get_data(image);
    size_t header = out->len;
    char *to = g_string_set_size(out, header + 3 * count)->str + header;
    for (size_t k = 0; k < 3 * count; k++)
        to[k] = (char)(pixels[k / 3] >> (16 - 8 * (k % 3)));
}

static void insert_svg_text(const canvas *c) {
    const char *end = g_strrstr(c->bytes->str, "</svg>");
    g_assert(end);
    g_string_append_printf(c->svg_text, "<metadata>%s</metadata>\n", c->metadata);
    g_string_insert(c->bytes, end - c->bytes->str, c->svg_text->str);
}

GString *canvas_finish(canvas *c, kerato_error *error) {
    g_autoptr(GString) refusal = c->refusal;
    g_autofree char *metadata = c->metadata;
    cairo_surface_t *surface = cairo_get_target(c->cr);
    cairo_status_t status = cairo_status(c->cr);
    if (c->format == KERATO_PNG && status == CAIRO_STATUS_SUCCESS &&
        !encode_png(surface, c->dpi, metadata, c->bytes))
        status = CAIRO_STATUS_WRITE_ERROR;
    if (c->format == KERATO_PPM && status == CAIRO_STATUS_SUCCESS)
        encode_ppm(surface, c->bytes);
    pthread_mutex_lock(&font_lock);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_destroy(c->cr);
    pthread_mutex_unlock(&font_lock);
    if (c->format == KERATO_SVG && status == CAIRO_STATUS_SUCCESS)
        insert_svg_text(c);
    g_string_free(c->svg_text, TRUE);
    if (status == CAIRO_STATUS_SUCCESS && refusal->len == 0)
        return c->bytes;
    g_string_free(c->bytes, TRUE);
    if (refusal->len > 0)
        fail(error, KERATO_INVALID, "%s", refusal->str);
    else
        fail(error, KERATO_IO, "cannot draw the picture: %s", cairo_status_to_string(status));
    return NULL;
}

void canvas_discard(canvas *c) {
    canvas_refuse(c, "discarded");
    GString *file = canvas_finish(c, NULL);
    g_assert(!file);
}

void stroke(const canvas *c, color ink, double width) {
    set_color(c, ink, 1);
    cairo_set_line_width(c->cr, width);
    cairo_stroke(c->cr);
}

void stroke_dashed(const canvas *c, color ink, double width) {
    cairo_set_dash(c->cr, (const double[]){4, 4}, 2, 0);
    stroke(c, ink, width);
    cairo_set_dash(c->cr, NULL, 0, 0);
}

void draw_arrow(const canvas *c, vec2 from, vec2 to, color ink, double width) {
    double length = norm(sub(to, from)), head = fmin(fmin(3 + 2.5 * width, 6 * width), 0.6 * length);
    if (length < 1)
        return;
    vec2 ahead = scale(head, unit(sub(to, from))), neck = sub(to, ahead), side = scale(0.4, right_of(ahead));
    add_segment(c, from, neck);
    stroke(c, ink, width);
    add_segment(c, to, add(neck, side));
    line_to(c, sub(neck, side));
    cairo_fill(c->cr);
}

static uint32_t pixel_of(color c) {
    return 0xFF000000U | (uint32_t)lround(255 * c.red) << 16 | (uint32_t)lround(255 * c.green) << 8 |
           (uint32_t)lround(255 * c.blue);
}

static const double BASELINE = 0.35; /* below the middle, in font sizes */

/* Text is the last thing in an SVG, so nothing covers it. */
static void add_svg_text(const canvas *c, vec2 at, text_style style, const char *text) {
    static const char *const ANCHORS[] = {"start", "middle", "end"};
    g_assert(style.anchor == 0 || style.anchor == 0.5 || style.anchor == 1);
    GString *out = c->svg_text;
    vec2 foot = add(at, scale(BASELINE * style.size, style.upward ? (vec2){1, 0} : (vec2){0, 1}));
    append_number(g_string_append(out, "<text transform=\"translate("), "%.2f", c->pixels * foot.x);
    append_number(g_string_append_c(out, ' '), "%.2f", c->pixels * foot.y);
    g_string_append(out, style.upward ? ") rotate(-90)\"" : ")\"");
    append_number(g_string_append(out, " font-size=\""), "%.4g", c->pixels * style.size);
    g_string_append_printf(
        out, "\" font-family=\"DejaVu Sans, Verdana, sans-serif\" text-anchor=\"%s\" fill=\"#%06x\">",
        ANCHORS[lround(2 * style.anchor)], pixel_of(INK) & 0xFFFFFF);
    for (const char *next = text; *next; next = g_utf8_next_char(next)) {
        gunichar letter = g_utf8_get_char(next);
        if (letter == '<' || letter == '>' || letter == '&')
            g_string_append_printf(out, "&#%u;", letter);
        else /* XML cannot hold every character */
            g_string_append_unichar(out, g_unichar_isprint(letter) ? letter : '?');
    }
    g_string_append(out, "</text>\n");
}

/* The caller holds the font lock. */
static void set_font(cairo_t *cr, double size) {
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(cr, options);
    cairo_font_options_destroy(options);
    cairo_select_font_face(cr, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, size);
}

/* Cairo gives up on the whole picture at a code point that Unicode calls no character. Free it. */
static char *drawable(const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *out = g_string_new(NULL);
    for (const char *next = valid; *next; next = g_utf8_next_char(next)) {
        gunichar letter = g_utf8_get_char(next);
        bool is_none = (letter & 0xFFFE) == 0xFFFE || (letter >= 0xFDD0 && letter <= 0xFDEF);
        g_string_append_unichar(out, is_none ? 0xFFFD : letter);
    }
    return g_string_free(out, FALSE);
}

double text_width(const char *text, double size) {
    static const double MEASURED_SIZE = 100;
    g_autofree char *valid = drawable(text);
    cairo_text_extents_t extents;
    pthread_mutex_lock(&font_lock);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *cr = cairo_create(surface);
    set_font(cr, MEASURED_SIZE);
    cairo_text_extents(cr, valid, &extents);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    pthread_mutex_unlock(&font_lock);
    return extents.x_advance * size / MEASURED_SIZE;
}

double draw_text(const canvas *c, vec2 at, text_style style, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *raw = g_strdup_vprintf(format, arguments), *text = g_strchomp(drawable(raw));
    va_end(arguments);
    cairo_text_extents_t extents;
    pthread_mutex_lock(&font_lock);
    cairo_save(c->cr);
    set_font(c->cr, style.size);
    cairo_translate(c->cr, at.x, at.y);
    cairo_rotate(c->cr, style.upward ? -M_PI / 2 : 0);
    cairo_text_extents(c->cr, text, &extents);
    cairo_move_to(c->cr, -style.anchor * extents.x_advance, BASELINE * style.size);
    set_color(c, INK, 1);
    if (c->format != KERATO_SVG)
        cairo_show_text(c->cr, text);
    else if (*text)
        add_svg_text(c, at, style, text);
    cairo_restore(c->cr);
    cairo_new_path(c->cr);
    pthread_mutex_unlock(&font_lock);
    return extents.x_advance;
}

void draw_raster(const canvas *c, box2 area, int columns, int rows, const double *shares, palette p,
                 bool smooth) {
    enum { LEVELS = 513 };
    uint32_t levels[LEVELS];
    for (int k = 0; k < LEVELS; k++)
        levels[k] = pixel_of(palette_color(p, (double)k / (LEVELS - 1)));
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, columns, rows);
    uint32_t *pixels =
        (void *)cairo_image_surface_get_data(image); /* rows of 32-bit pixels need no padding */
    for (int k = 0; pixels && k < columns * rows; k++)
        pixels[k] = isnan(shares[k]) ? 0 : levels[(int)(CLAMP(shares[k], 0, 1) * (LEVELS - 1) + 0.5)];
    cairo_surface_mark_dirty(image);
    cairo_save(c->cr);
    cairo_translate(c->cr, area.low.x, area.low.y);
    cairo_scale(c->cr, box_size(area).x / columns, box_size(area).y / rows);
    cairo_set_source_surface(c->cr, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(c->cr), smooth ? CAIRO_FILTER_BILINEAR : CAIRO_FILTER_NEAREST);
    if (c->format != KERATO_SVG) /* in an SVG, cairo would fall back on a bitmap of the whole page */
        cairo_pattern_set_extend(cairo_get_source(c->cr), CAIRO_EXTEND_PAD);
    cairo_rectangle(c->cr, 0, 0, columns, rows);
    cairo_clip(c->cr);
    cairo_paint(c->cr);
    cairo_restore(c->cr);
    cairo_surface_destroy(image);
}
