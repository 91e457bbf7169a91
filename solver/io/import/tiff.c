/* Masks in TIFF files and stacks. Values are taken as they are stored, whatever the look-up table. */
#include "io/import/calibration.h"
#include "io/import/mask.h"
#include "io/import/ome.h"
#include "io/import/readers.h"

#include <pthread.h>
#include <stdio.h>
#include <tiffio.h>

static const double LARGEST_BLOCK = 4e8;

enum { MOST_CHANNELS = 64, AS_COLOUR = -1 };

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TIFF, TIFFClose)

typedef struct {
    const char *bytes;
    toff_t size, at;
} tiff_source;

static tmsize_t give(thandle_t handle, void *to, tmsize_t wanted) {
    tiff_source *source = handle;
    size_t size = source->at < source->size ? MIN((size_t)wanted, source->size - source->at) : 0;
    if (size > 0)
        memcpy(to, source->bytes + source->at, size);
    source->at += size;
    return (tmsize_t)size;
}

static toff_t seek(thandle_t handle, toff_t offset, int from) {
    tiff_source *source = handle;
    if (from == SEEK_SET)
        source->at = 0;
    else if (from == SEEK_END)
        source->at = source->size;
    source->at += offset;
    return source->at;
}

static toff_t size_of(thandle_t handle) {
    return ((tiff_source *)handle)->size;
}

static int keep_open(G_GNUC_UNUSED thandle_t handle) {
    return 0;
}

static void silence_library(void) {
    TIFFSetErrorHandler(NULL);
    TIFFSetWarningHandler(NULL);
}

typedef struct {
    guint16 bits, samples, format, planar;
    guint16 planes; /* that are read together: the samples if they are stored apart, or else 1 */
    int channel;    /* the one that is read, from 0; or AS_COLOUR */
    bool tiled;
    guint32 width, height;
    guint32 block_width, block_height; /* of a strip or a tile */
} layout;

/* IEEE 754's binary16. */
static double half_float(guint16 bits) {
    int exponent = bits >> 10 & 31, fraction = bits & 1023;
    if (exponent == 31)
        return NAN;
    double size = exponent == 0 ? ldexp(fraction, -24) : ldexp(1024 + fraction, exponent - 25);
    return bits >> 15 ? -size : size;
}

static double sample_at(const unsigned char *row, size_t index, const layout *l) {
    if (l->bits < 8)
        return row[index * l->bits / 8] >> (8 - l->bits - index * l->bits % 8) & ((1 << l->bits) - 1);
    union {
        guint8 u8;
        guint16 u16;
        guint32 u32;
        guint64 u64;
        gint8 i8;
        gint16 i16;
        gint32 i32;
        gint64 i64;
        float f32;
        double f64;
    } v;
    bool is_signed = l->format == SAMPLEFORMAT_INT, is_real = l->format == SAMPLEFORMAT_IEEEFP;
    switch (l->bits) {
    case 8:
        v.u8 = row[index];
        return is_signed ? v.i8 : v.u8;
    case 16:
        memcpy(&v, row + 2 * index, 2);
        if (is_real)
            return half_float(v.u16);
        return is_signed ? v.i16 : v.u16;
    case 32:
        memcpy(&v, row + 4 * index, 4);
        if (is_real)
            return (double)v.f32;
        return is_signed ? (double)v.i32 : (double)v.u32;
    default:
        memcpy(&v, row + 8 * index, 8);
        if (is_real)
            return v.f64;
        return is_signed ? (double)v.i64 : (double)v.u64;
    }
}

static const char *description_of(TIFF *file) {
    const char *description = NULL;
    return TIFFGetField(file, TIFFTAG_IMAGEDESCRIPTION, &description) && description ? description : "";
}

static bool read_layout(TIFF *file, layout *l, kerato_error *error) {
    *l = (layout){.tiled = TIFFIsTiled(file)};
    TIFFGetField(file, TIFFTAG_IMAGEWIDTH, &l->width);
    TIFFGetField(file, TIFFTAG_IMAGELENGTH, &l->height);
    if (!check_image_size(l->width, l->height, error))
        return false;
    l->block_width = l->width;
    TIFFGetFieldDefaulted(file, TIFFTAG_BITSPERSAMPLE, &l->bits);
    TIFFGetFieldDefaulted(file, TIFFTAG_SAMPLESPERPIXEL, &l->samples);
    TIFFGetFieldDefaulted(file, TIFFTAG_SAMPLEFORMAT, &l->format);
    TIFFGetFieldDefaulted(file, TIFFTAG_PLANARCONFIG, &l->planar);
    TIFFGetFieldDefaulted(file, l->tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, &l->block_height);
    if (l->tiled)
        TIFFGetField(file, TIFFTAG_TILEWIDTH, &l->block_width);
    else
        l->block_height = MIN(l->block_height, l->height);
    l->planes = l->planar == PLANARCONFIG_CONTIG ? 1 : l->samples;
    if (__builtin_popcount(l->bits) == 1 && l->bits <= 64 && l->samples >= 1 && l->samples <= MOST_CHANNELS &&
        (l->format != SAMPLEFORMAT_IEEEFP || l->bits >= 16) && l->block_width > 0 && l->block_height > 0 &&
        (double)l->block_width * l->block_height * l->samples * l->bits / 8 <= LARGEST_BLOCK)
        return true;
    fail(error, KERATO_INVALID, "the TIFF has %d channels of %d bits, which cannot be read as a mask",
         l->samples, l->bits);
    return suggest(error, "Save one channel with 8 or 16 bits.");
}

/* Unless told otherwise, tifffile stores a stack of three or four slices as the colour planes of one page. */
static int slices_in_page(TIFF *file) {
    guint16 samples = 1, planar = 0;
    TIFFGetFieldDefaulted(file, TIFFTAG_SAMPLESPERPIXEL, &samples);
    TIFFGetFieldDefaulted(file, TIFFTAG_PLANARCONFIG, &planar);
    return planar == PLANARCONFIG_SEPARATE && g_str_has_prefix(description_of(file), "{\"shape\"")
               ? MAX(samples, 1)
               : 1;
}

/* `plane_size` is the distance between a pixel's channels where those are stored apart. */
static void take_row(const unsigned char *row, size_t plane_size, const layout *l, size_t count,
                     double *values) {
    if (l->samples == 1 && l->bits == 8 && l->format != SAMPLEFORMAT_INT) { /* most masks, and far quicker */
        for (size_t i = 0; i < count; i++)
            values[i] = row[i];
        return;
    }
    size_t first = (size_t)MAX(l->channel, 0), used = l->channel == AS_COLOUR ? l->samples : 1;
    for (size_t i = 0; i < count; i++) {
        double channels[4] = {0};
        for (size_t c = first; c < first + used; c++)
            channels[c - first] =
                l->planes > 1 ? sample_at(row + c * plane_size, i, l) : sample_at(row, i * l->samples + c, l);
        values[i] = pixel_value(channels, (int)used);
    }
}

/* A pixel's samples may be a colour with its opacity, or be unrelated, as the probabilities of classes are.
 */
static bool choose_channel(findings *f, TIFF *file, layout *l, kerato_error *error) {
    guint16 photometric = 0, extras = 0;
    const guint16 *kinds = NULL;
    TIFFGetField(file, TIFFTAG_PHOTOMETRIC, &photometric);
    TIFFGetField(file, TIFFTAG_EXTRASAMPLES, &extras, &kinds);
    bool is_grey = photometric == PHOTOMETRIC_MINISBLACK || photometric == PHOTOMETRIC_MINISWHITE;
    bool has_opacity = l->samples == 2 && extras == 1 && kinds[0] != EXTRASAMPLE_UNSPECIFIED;
    bool is_colour = l->samples <= 4 && l->format != SAMPLEFORMAT_IEEEFP && (!is_grey || has_opacity);
    l->channel = f->options->channel > 0 ? f->options->channel - 1 : (is_colour ? AS_COLOUR : 0);
    if (f->options->channel == 0 && !is_colour && l->samples > 1)
        note(f, "A pixel has %d channels, and the first is read. Give channel=N for another.", l->samples);
    return check_channel(f, l->samples, error);
}

/* `block` holds its planes one after another. */
static void take_block(const unsigned char *block, size_t stride, const layout *l, guint32 left, guint32 top,
                       plane *image) {
    g_assert(left < l->width && top < l->height);
    for (size_t j = 0; j < MIN(l->block_height, l->height - top); j++)
        take_row(block + j * stride, l->block_height * stride, l, MIN(l->block_width, l->width - left),
                 image->values + (top + j) * l->width + left);
}

static tmsize_t read_block(TIFF *file, const layout *l, guint32 left, guint32 top, int sample,
                           unsigned char *to, size_t size) {
    return l->tiled
               ? TIFFReadEncodedTile(file, TIFFComputeTile(file, left, top, 0, (guint16)sample), to,
                                     (tmsize_t)size)
               : TIFFReadEncodedStrip(file, TIFFComputeStrip(file, top, (guint16)sample), to, (tmsize_t)size);
}

static bool read_slice(findings *f, TIFF *file, int slice_in_page, plane *image, kerato_error *error) {
    layout l;
    if (!read_layout(file, &l, error) || !plane_init(image, l.width, l.height, error))
        return false;
    guint32 width = l.width, height = l.height;
    if (slices_in_page(file) > 1)
        l.samples = l.planes = 1;
    if (!choose_channel(f, file, &l, error))
        return false;
    size_t stride = ((size_t)l.block_width * (l.samples / l.planes) * l.bits + 7) / 8,
           size = stride * l.block_height;
    g_autofree unsigned char *block = g_malloc0(size * l.planes);
    for (guint32 top = 0; top < height; top += l.block_height)
        for (guint32 left = 0; left < width; left += l.block_width) {
            for (int k = 0; k < l.planes; k++)
                if (read_block(file, &l, left, top, slice_in_page + k, block + (size_t)k * size, size) <
                    (tmsize_t)(stride * MIN(l.block_height, height - top)))
                    return fail(
                        error, KERATO_INVALID,
                        "the TIFF is damaged or cut short near row %u, or its compression is not known", top);
            take_block(block, stride, &l, left, top, image);
        }
    return true;
}

static resolution resolution_of(TIFF *file) {
    float across = 0, down = 0;
    guint16 unit = 0;
    TIFFGetField(file, TIFFTAG_XRESOLUTION, &across);
    TIFFGetField(file, TIFFTAG_YRESOLUTION, &down);
    TIFFGetFieldDefaulted(file, TIFFTAG_RESOLUTIONUNIT, &unit);
    resolution found = {{(double)across, (double)down}, 0};
    if (unit == RESUNIT_CENTIMETER || unit == RESUNIT_INCH)
        found.micrometres = micrometres_in(unit == RESUNIT_INCH ? "inch" : "cm");
    return found;
}

/* Where a slice is, and what reading it costs. */
typedef struct {
    toff_t header;
    int page, place_in_page;
    double samples; /* to decode: tiles may reach far beyond the image */
} slice_entry;

/* A thumbnail, a level of a pyramid, or another page's transparency. */
static bool is_extra_page(TIFF *file) {
    guint32 kind = 0;
    TIFFGetField(file, TIFFTAG_SUBFILETYPE, &kind);
    return kind & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK);
}

static void add_slices(TIFF *file, int page, GArray *slices) {
    slice_entry entry = {TIFFCurrentDirOffset(file), page, 0, 0};
    layout l;
    if (read_layout(file, &l, NULL)) /* a page that cannot be read fails only if it is asked for */
        entry.samples = ceil((double)l.width / l.block_width) * l.block_width *
                        ceil((double)l.height / l.block_height) * l.block_height * l.samples /
                        slices_in_page(file);
    for (; entry.place_in_page < MIN(slices_in_page(file), 4); entry.place_in_page++)
        g_array_append_val(slices, entry);
}

/* From the headers alone. The extra pages count only where there are no others. */
static GArray *list_slices(TIFF *file, kerato_error *error) {
    g_autoptr(GArray) slices = g_array_new(FALSE, FALSE, sizeof(slice_entry)),
                      extras = g_array_new(FALSE, FALSE, sizeof(slice_entry));
    add_slices(file, 0, is_extra_page(file) ? extras : slices);
    for (int page = 1; !TIFFLastDirectory(file); page++) {
        if (!TIFFReadDirectory(file)) {
            fail(error, KERATO_INVALID, "the TIFF is damaged or cut short at slice %u", slices->len + 1);
            return NULL;
        }
        add_slices(file, page, is_extra_page(file) ? extras : slices);
    }
    return slices->len > 0 ? g_steal_pointer(&slices) : g_steal_pointer(&extras);
}

static bool turn_to(TIFF *file, const slice_entry *entry, kerato_error *error) {
    return TIFFCurrentDirOffset(file) == entry->header || TIFFSetSubDirectory(file, entry->header) ||
           fail(error, KERATO_INVALID, "the TIFF is damaged or cut short");
}

static bool refuse_stack(const GArray *slices, kerato_error *error) {
    fail(error, KERATO_INVALID, "the stack has %u slices, too large to search them all for cells",
         slices->len);
    return suggest(error, "Choose one with slice=1 to slice=%u.", slices->len);
}

static bool check_choice(const findings *f, TIFF *file, const GArray *slices, kerato_error *error) {
    guint wanted = (guint)f->options->slice;
    double samples = 0;
    if (slices->len == 1 && wanted != 1 && imagej_number(description_of(file), "images") > 1) {
        fail(error, KERATO_INVALID,
             "the TIFF is a stack with a header for its first slice alone, as ImageJ saves those above 4 GB");
        return suggest(error, "Give slice=1, or save the slice that you need on its own.");
    }
    if (wanted > slices->len)
        return fail(error, KERATO_INVALID, "slice is %u, but the file has %u", wanted, slices->len);
    for (guint k = 0; k < slices->len; k++)
        samples += g_array_index(slices, slice_entry, k).samples;
    return wanted > 0 || f->options->cell > 0 || samples <= f->most_pixels || refuse_stack(slices, error);
}

/* The slice that is asked for, or all up to the one with the cell that is asked for. */
static bool read_slices(findings *f, TIFF *file, const GArray *slices, const record_place *places,
                        kerato_error *error) {
    guint wanted = (guint)f->options->slice;
    double samples = 0;
    guint enough = f->options->cell > 0 ? (guint)f->options->cell : G_MAXUINT;
    for (guint k = 0; k < slices->len && f->records->len < enough; k++) {
        const slice_entry *entry = &g_array_index(slices, slice_entry, k);
        if (wanted > 0 && wanted != k + 1)
            continue;
        samples += entry->samples;
        if (samples > f->most_pixels)
            return refuse_stack(slices, error);
        g_auto(plane) image = {0};
        f->place = places[k];
        if (!turn_to(file, entry, error) || !read_slice(f, file, entry->place_in_page, &image, error))
            return false;
        if (slices_in_page(file) > 1)
            note(
                f,
                "The file's colour planes are taken as slices, since tifffile saves a short stack that way.");
        if (!read_mask(f, &image, slices->len > 1 ? (int)k + 1 : 0, error))
            return false;
    }
    return true;
}

/* Gives each slice the series, frame and time that OME's description has for its page. */
static bool place_by_ome(findings *f, const char *description, const GArray *slices, record_place *places,
                         kerato_error *error) {
    int pages = g_array_index(slices, slice_entry, slices->len - 1).page + 1;
    g_autofree record_place *of_pages = g_new0(record_place, pages);
    if (!read_ome(f, description, of_pages, pages, error))
        return false;
    for (guint k = 0; k < slices->len; k++) {
        const record_place *stated_place = &of_pages[g_array_index(slices, slice_entry, k).page];
        if (stated_place->frame > 0)
            places[k] = *stated_place;
    }
    return true;
}

static bool place_slices(findings *f, TIFF *file, const GArray *slices, record_place *places,
                         kerato_error *error) {
    const char *description = description_of(file);
    g_autoptr(GArray) times = listed_times(description);
    for (guint k = 0; k < slices->len; k++)
        places[k] = (record_place){.frame = (int)k + 1,
                                   .seconds = k < times->len ? g_array_index(times, double, k) : (double)NAN};
    current_series(f)->time_source = times->len > 0 ? "Kerato's list of times" : NULL;
    current_series(f)->is_hyperstack = is_hyperstack(description, slices->len);
    if (is_ome(description) && !place_by_ome(f, description, slices, places, error))
        return false;
    for (guint k = 0; k < f->series->len; k++)
        if (g_array_index(f->series, series, k).is_hyperstack)
            note(
                f,
                "The file is a hyperstack. Its slices are counted through all its channels, depths and times, as they are stored.");
    f->place.series = 0;
    return read_calibration(f, description, resolution_of(file), error);
}

bool read_tiff(findings *f, const char *bytes, size_t size, kerato_error *error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, silence_library);
    tiff_source source = {bytes, size, 0};
    g_autoptr(TIFF) file =
        TIFFClientOpen("mask", "rm", &source, give, give, seek, keep_open, size_of, NULL, NULL);
    if (!file) {
        fail(error, KERATO_INVALID, "the TIFF is damaged or cut short");
        return suggest(error, "With curl, send it by --data-binary @FILE.");
    }
    g_autoptr(GArray) slices = list_slices(file, error);
    if (!slices || !turn_to(file, &g_array_index(slices, slice_entry, 0), error))
        return false;
    g_autofree record_place *places = g_new0(record_place, slices->len);
    return place_slices(f, file, slices, places, error) && check_choice(f, file, slices, error) &&
           read_slices(f, file, slices, places, error);
}
