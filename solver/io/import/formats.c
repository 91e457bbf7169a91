/* Tells a file's format from its content, and hands it to that format's reader. */
#include "core/base/text.h"
#include "io/import/findings.h"
#include "io/import/roi_format.h"

#define BEGINS(mark) (size >= sizeof(mark) - 1 && memcmp(bytes, mark, sizeof(mark) - 1) == 0)

static const char SEND_WHOLE[] = "With curl, send the file by --data-binary @FILE.";

/* Formats that people try, and what to use in their place. */
static const char *unread_format(const char *bytes, size_t size) {
    static const struct {
        const char *mark, *advice;
    } FORMATS[] = {{"\xFF\xD8\xFF", "a JPEG, which blurs a mask; save it as PNG or TIFF"},
                   {"GIF8", "a GIF; save the mask as PNG or TIFF"},
                   {"%PDF-", "a PDF; save a mask as PNG or TIFF, or the points as CSV"},
                   {"\x93NUMPY", "a NumPy array; save it as a TIFF, or in Cellpose save the masks as PNG"},
                   {"MATLAB ", "a MATLAB file; save the mask with imwrite, or the points with writematrix"},
                   {"\x89HDF", "an HDF5 file; export the mask as PNG or TIFF"},
                   {"\xD0\xCF\x11\xE0", "an old Office file; save the sheet as CSV"},
                   {"\x1F\x8B", "packed with gzip; unpack it first"}};
    for (size_t k = 0; k < G_N_ELEMENTS(FORMATS); k++)
        if (size >= strlen(FORMATS[k].mark) && memcmp(bytes, FORMATS[k].mark, strlen(FORMATS[k].mark)) == 0)
            return FORMATS[k].advice;
    return NULL;
}

static bool read_text(findings *f, const char *bytes, size_t size, kerato_error *error) {
    g_autofree char *text = text_decode(bytes, size);
    if (!text) {
        fail(
            error, KERATO_INVALID,
            "this is not a table of points, GeoJSON, TrackMate's XML, an ImageJ ROI or ROI set, a PNG or a TIFF");
        return suggest(error, SEND_WHOLE);
    }
    if (is_json(text)) {
        f->kind = FILE_JSON;
        return read_json_outlines(f, text, error);
    }
    if (is_xml(text)) {
        f->kind = FILE_XML;
        return read_trackmate(f, text, error);
    }
    f->kind = FILE_POINT_TABLE; /* until its rows show otherwise */
    return read_points(f, text, error);
}

static bool read_any(findings *f, const char *bytes, size_t size, kerato_error *error) {
    if (BEGINS("II*\0") || BEGINS("MM\0*") || BEGINS("II+\0") || BEGINS("MM\0+")) {
        f->kind = FILE_TIFF;
        return read_tiff(f, bytes, size, error);
    }
    if (f->options->slice > 1)
        return fail(error, KERATO_INVALID, "slice is %d, but only a TIFF has slices; choose with cell=N",
                    f->options->slice);
    if (BEGINS("\x89PNG\r\n")) {
        f->kind = FILE_PNG;
        return read_png(f, bytes, size, error);
    }
    if (BEGINS(ROI_MAGIC)) {
        f->kind = FILE_ROI;
        return read_roi(f, bytes, size, "the ROI", error);
    }
    if (BEGINS("PK\3\4") || BEGINS("PK\5\6")) {
        f->kind = FILE_ROI;
        return read_roi_set(f, bytes, size, error);
    }
    if (unread_format(bytes, size))
        return fail(error, KERATO_INVALID, "this is %s", unread_format(bytes, size));
    if (size == 0 || BEGINS("\x89PNG") || (size < 8 && (BEGINS("II*") || BEGINS("MM")))) {
        fail(error, KERATO_INVALID, size == 0 ? "the file is empty" : "the image has lost bytes on its way");
        return suggest(error, SEND_WHOLE);
    }
    return read_text(f, bytes, size, error);
}

/* They are not refused, since one set of options may serve files of several kinds. */
static void note_unused_options(findings *f) {
    static const char *const NAMES[] = {[FILE_TIFF] = "an image",
                                        [FILE_PNG] = "a PNG image",
                                        [FILE_ROI] = "a ROI",
                                        [FILE_JSON] = "JSON",
                                        [FILE_XML] = "TrackMate's XML",
                                        [FILE_POINT_TABLE] = "a table of points",
                                        [FILE_ROW_TABLE] = "a table whose outlines run along its rows",
                                        [FILE_PIXEL_TABLE] = "a table of pixels"};
    const import_options *o = f->options;
    bool mask = f->kind == FILE_TIFF || f->kind == FILE_PNG || f->kind == FILE_PIXEL_TABLE;
    bool table = f->kind == FILE_POINT_TABLE || f->kind == FILE_ROW_TABLE || f->kind == FILE_PIXEL_TABLE;
    if (o->slice > 0 && f->kind != FILE_TIFF)
        note_no_effect(f, "slice", NAMES[f->kind]);
    if (!isnan(o->threshold) && !mask)
        note_no_effect(f, "threshold", NAMES[f->kind]);
    if (!isnan(o->background) && !mask)
        note_no_effect(f, "background", NAMES[f->kind]);
    if (o->decimal >= 0 && !table)
        note_no_effect(f, "decimal", NAMES[f->kind]);
    if (*o->columns && f->kind != FILE_POINT_TABLE)
        note_no_effect(f, "columns", NAMES[f->kind]);
}

bool read_file_of_cells(findings *f, const char *bytes, size_t size, kerato_error *error) {
    if (!read_any(f, bytes, size, error))
        return false;
    note_unused_options(f);
    if (f->cells->len > 0)
        return true;
    g_autoptr(GString) notes = g_string_new(NULL);
    for (size_t k = 0; k < json_array_size(f->notes); k++)
        g_string_append_printf(notes, k > 0 ? " %s" : "%s", json_string_value(json_array_get(f->notes, k)));
    fail(error, KERATO_INVALID, "the file holds no cell");
    return suggest(error, "%s", notes->str);
}
