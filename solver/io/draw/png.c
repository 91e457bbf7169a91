#include "io/draw/png.h"

#include <png.h>

static void collect(png_structp png, png_bytep data, size_t size) {
    g_string_append_len(png_get_io_ptr(png), (const char *)data, (gssize)size);
}

static void flush(G_GNUC_UNUSED png_structp png) {}

static void write_image(png_structp png, png_infop info, cairo_surface_t *image, double dpi,
                        const char *description) {
    int height = cairo_image_surface_get_height(image);
    png_set_IHDR(png, info, (png_uint_32)cairo_image_surface_get_width(image), (png_uint_32)height, 8,
                 PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    png_uint_32 per_metre = (png_uint_32)(dpi / 0.0254 + 0.5);
    if (per_metre > 0)
        png_set_pHYs(png, info, per_metre, per_metre, PNG_RESOLUTION_METER);
    png_text text = {PNG_TEXT_COMPRESSION_NONE, "Description", (char *)description, 0, 0, NULL, NULL};
    png_set_text(png, info, &text, 1);
    png_set_filter(png, 0, PNG_FILTER_UP);
    png_set_compression_level(png, 2);
    png_write_info(png, info);
    png_set_filler(png, 0, PNG_FILLER_AFTER); /* cairo's pixels are B, G, R and a spare byte */
    png_set_bgr(png);
    for (ptrdiff_t row = 0; row < height; row++)
        png_write_row(png, cairo_image_surface_get_data(image) + row * cairo_image_surface_get_stride(image));
    png_write_end(png, info);
}

static bool try_writing(png_structp png, png_infop info, cairo_surface_t *image, double dpi,
                        const char *description) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    write_image(png, info, image, dpi, description);
    return true;
}

bool encode_png(cairo_surface_t *image, double dpi, const char *description, GString *out) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    cairo_surface_flush(image);
    png_set_write_fn(png, out, collect, flush);
    bool ok = info && try_writing(png, info, image, dpi, description);
    png_destroy_write_struct(&png, &info);
    return ok;
}
