/* Tells a file's format from its content, and hands it to that format's reader. */
#include "core/base/text.h"
#include "io/import/readers.h"
#include "io/import/roi_format.h"
#include "io/import/series.h"

#define BEGINS(mark) (size >= sizeof(mark) - 1 && memcmp(bytes, mark, sizeof(mark) - 1) == 0)

/* Each is known by any of its marks, the four bytes with which it may begin. */
static const struct {
    file_format format;
    char marks[4][5];
    bool (*read)(findings *f, const char *bytes, size_t size, kerato_error *error);
} BINARY_FORMATS[] = {{{"a TIFF image", HAS_SLICES | HAS_CHANNELS | HAS_PIXELS},
                       {"II*\0", "MM\0*", "II+\0", "MM\0+"},
                       read_tiff},
                      {{"a PNG image", HAS_CHANNELS | HAS_PIXELS}, {"\x89PNG"}, read_png},
                      {{"a ROI", 0}, {ROI_MAGIC}, read_roi},
                      {{"a ROI set", 0}, {"PK\3\4", "PK\5\6"}, read_roi_set}};

/* The last takes any text, and may find that it is another kind of table. */
static const struct {
    file_format format;
    bool (*is_it)(const char *text);
    bool (*read)(findings *f, const char *text, kerato_error *error);
} TEXT_FORMATS[] = {{{"JSON", 0}, is_json, read_json_outlines},
                    {{"TrackMate's XML", 0}, is_xml, read_trackmate},
                    {{"QuimP's snQP", 0}, is_quimp, read_quimp},
                    {{"a table of points", HAS_DECIMALS | HAS_COLUMNS}, NULL, read_points}};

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
    size_t k = 0;
    while (TEXT_FORMATS[k].is_it && !TEXT_FORMATS[k].is_it(text))
        k++;
    f->format = TEXT_FORMATS[k].format;
    return TEXT_FORMATS[k].read(f, text, error);
}

/* -1 if it is none. */
static int binary_format_of(const char *bytes, size_t size) {
    enum { MARK_SIZE = 4 };
    for (int k = 0; size >= MARK_SIZE && k < (int)G_N_ELEMENTS(BINARY_FORMATS); k++)
        for (size_t m = 0; m < G_N_ELEMENTS(BINARY_FORMATS[k].marks) && *BINARY_FORMATS[k].marks[m]; m++)
            if (memcmp(bytes, BINARY_FORMATS[k].marks[m], MARK_SIZE) == 0)
                return k;
    return -1;
}

bool is_binary_format(const char *bytes, size_t size) {
    return binary_format_of(bytes, size) >= 0 || unread_format(bytes, size);
}

static bool read_any(findings *f, const char *bytes, size_t size, kerato_error *error) {
    int binary = BEGINS("\x89PNG") && !BEGINS("\x89PNG\r\n") ? -1 : binary_format_of(bytes, size);
    if (binary >= 0)
        f->format = BINARY_FORMATS[binary].format;
    if (f->options->slice > 1 && !(f->format.traits & HAS_SLICES))
        return fail(error, KERATO_INVALID, "slice is %d, but only a TIFF has slices; choose with cell=N",
                    f->options->slice);
    if (binary >= 0)
        return BINARY_FORMATS[binary].read(f, bytes, size, error);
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
    const import_options *o = f->options;
    const struct {
        const char *name;
        bool is_given;
        unsigned needs;
    } options[] = {{"slice", o->slice > 0, HAS_SLICES},
                   {"channel", o->channel > 0, HAS_CHANNELS},
                   {"threshold", !isnan(o->threshold), HAS_PIXELS},
                   {"background", !isnan(o->background), HAS_PIXELS},
                   {"decimal", o->decimal >= 0, HAS_DECIMALS},
                   {"columns", *o->columns != 0, HAS_COLUMNS}};
    for (size_t k = 0; k < G_N_ELEMENTS(options); k++)
        if (options[k].is_given && !(f->format.traits & options[k].needs))
            note_no_effect(f, options[k].name, f->format.name);
}

bool read_file_of_cells(findings *f, const char *bytes, size_t size, kerato_error *error) {
    if (!read_any(f, bytes, size, error))
        return false;
    settle_records(f);
    note_unused_options(f);
    for (guint k = 0; k < f->records->len; k++)
        if (f->options->cell > 0 || is_chosen(f, k))
            return true;
    g_autoptr(GString) notes = g_string_new(NULL);
    for (size_t k = 0; k < json_array_size(f->notes); k++)
        g_string_append_printf(notes, k > 0 ? " %s" : "%s", json_string_value(json_array_get(f->notes, k)));
    fail(error, KERATO_INVALID, "the file holds no cell");
    return suggest(error, "%s", notes->str);
}
