/* Masks in PNG files. Values are taken as they are stored: a palette's indices, and no gamma. */
#include "io/import/calibration.h"
#include "io/import/mask.h"
#include "io/import/readers.h"

#include <png.h>

typedef struct {
    const char *bytes;
    size_t left;
    png_bytep pixels;
    plane image;
    resolution resolution;
    const findings *found;
    kerato_error *error;
} png_source;

static void give(png_structp png, png_bytep to, size_t size) {
    png_source *source = png_get_io_ptr(png);
    if (size > source->left)
        png_error(png, "it is cut short");
    memcpy(to, source->bytes, size);
    source->bytes += size;
    source->left -= size;
}

static void give_up(png_structp png, png_const_charp cause) {
    fail(((png_source *)png_get_error_ptr(png))->error, KERATO_INVALID, "the PNG is damaged: %s", cause);
    png_longjmp(png, 1);
}

static void ignore(G_GNUC_UNUSED png_structp png, G_GNUC_UNUSED png_const_charp warning) {}

static bool decode(png_structp png, png_infop info, png_source *source) {
    png_read_info(png, info);
    source->resolution =
        (resolution){{png_get_x_pixels_per_meter(png, info), png_get_y_pixels_per_meter(png, info)}, 1e6};
    png_set_packing(png);
    if (png_get_color_type(png, info) & PNG_COLOR_MASK_COLOR)
        png_set_strip_16(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    plane *image = &source->image;
    if (!plane_init(image, png_get_image_width(png, info), png_get_image_height(png, info), source->error))
        return false;
    size_t stride = png_get_rowbytes(png, info);
    source->pixels = g_malloc0(stride * (size_t)image->height);
    for (int row = 0; row < passes * image->height; row++)
        png_read_row(png, source->pixels + stride * (size_t)(row % image->height), NULL);
    int count = png_get_channels(png, info), wide = png_get_bit_depth(png, info) == 16;
    int chosen = source->found->options->channel;
    if (!check_channel(source->found, count, source->error))
        return false;
    png_const_bytep at = source->pixels;
    for (long k = 0; k < (long)image->width * image->height; k++) {
        double channels[4] = {0};
        for (int c = 0; c < count; c++, at += 1 + wide)
            channels[c] = (double)(wide ? at[0] << 8 | at[1] : at[0]);
        image->values[k] = chosen > 0 ? channels[chosen - 1] : pixel_value(channels, count);
    }
    return true;
}

static bool try_decoding(png_structp png, png_infop info, png_source *source) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    return decode(png, info, source);
}

bool read_png(findings *f, const char *bytes, size_t size, kerato_error *error) {
    png_source source = {bytes, size, .found = f, .error = error};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &source, give_up, ignore);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &source, give);
    bool ok = info && try_decoding(png, info, &source);
    png_destroy_read_struct(&png, &info, NULL);
    g_free(source.pixels);
    ok = ok && read_calibration(f, "", source.resolution, error) && read_mask(f, &source.image, 0, error);
    plane_clear(&source.image);
    return ok;
}
