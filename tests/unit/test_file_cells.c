/* import_cells yields every cell of a file, with what the file says of scale and time. */
#include "check.h"

#include "io/import/file_cells.h"

#include <glib/gstdio.h>
#include <string.h>
#include <tiffio.h>
#include <unistd.h>

static const file_cell *cell_at(const file_cells *all, guint index) {
    assert_true(index < series_at(all, 0)->cells->len);
    return &g_array_index(series_at(all, 0)->cells, file_cell, index);
}

/* A square of 20 pixels that moves 5 to the right in each of three frames. */
static GBytes *moving_square(void) {
    enum { SIDE = 50 };
    g_autofree char *path = NULL;
    close(g_file_open_tmp("kerato-stack-XXXXXX", &path, NULL));
    TIFF *file = TIFFOpen(path, "w");
    for (int frame = 0; frame < 3; frame++) {
        unsigned char pixels[SIDE][SIDE] = {{0}};
        for (int row = 10; row < 30; row++)
            memset(&pixels[row][5 + 5 * frame], 255, 20);
        TIFFSetField(file, TIFFTAG_IMAGEWIDTH, SIDE);
        TIFFSetField(file, TIFFTAG_IMAGELENGTH, SIDE);
        TIFFSetField(file, TIFFTAG_BITSPERSAMPLE, 8);
        TIFFSetField(file, TIFFTAG_XRESOLUTION, 4.0);
        TIFFSetField(file, TIFFTAG_YRESOLUTION, 4.0);
        TIFFSetField(file, TIFFTAG_IMAGEDESCRIPTION, "ImageJ=1.54\nunit=micron\nfinterval=0.5\ntunit=min\n");
        TIFFWriteEncodedStrip(file, 0, pixels, sizeof pixels);
        TIFFWriteDirectory(file);
    }
    TIFFClose(file);
    char *bytes = NULL;
    gsize size = 0;
    assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    g_remove(path);
    return g_bytes_new_take(bytes, size);
}

TEST(a_stack_gives_a_cell_for_each_frame_with_its_calibration) {
    g_autoptr(GBytes) stack = moving_square();
    import_options options = import_defaults();
    g_auto(file_cells) all = {0};
    assert_true(import_cells(g_bytes_get_data(stack, NULL), g_bytes_get_size(stack), &options, &all, NULL));
    assert_int_equal(series_at(&all, 0)->cells->len, 3);
    assert_near(series_at(&all, 0)->facts.pixel.value, 0.25, 1e-9);
    assert_near(series_at(&all, 0)->facts.interval.value, 30, 1e-9);
    assert_true(all.y_down);
    for (guint k = 0; k < 3; k++) {
        outline_measures m = outline_measure(&cell_at(&all, k)->shape);
        assert_int_equal(cell_at(&all, k)->place.frame, k + 1);
        assert_near(m.area, 400, 0.5);
        assert_near(m.centroid.x, 15 + 5.0 * k, 0.02);
        assert_near(m.centroid.y, 20, 0.02);
    }
}

TEST(an_outline_that_is_no_cell_is_left_out_and_the_others_keep_their_numbers) {
    const char *text = "<TrackMate><Model spatialunits='micron' timeunits='sec'>"
                       "<Spot ID='7' FRAME='0'>0 0 9 9 9 0 0 9</Spot>"
                       "<Spot ID='8' FRAME='4' POSITION_X='20'>0 0 9 0 9 9 0 9</Spot></Model>"
                       "<Settings><ImageData timeinterval='5'/></Settings></TrackMate>";
    import_options options = import_defaults();
    g_auto(file_cells) all = {0}, none = {0};
    assert_true(import_cells(text, strlen(text), &options, &all, NULL));
    assert_int_equal(series_at(&all, 0)->cells->len, 1);
    assert_int_equal(cell_at(&all, 0)->number, 2);
    assert_int_equal(cell_at(&all, 0)->place.frame, 5);
    assert_string_equal(cell_at(&all, 0)->name, "spot 8");
    assert_near(outline_measure(&cell_at(&all, 0)->shape).centroid.x, 24.5, 0.01);
    assert_near(series_at(&all, 0)->facts.interval.value, 5, 0);
    assert_near(series_at(&all, 0)->facts.pixel.value, 1, 0);
    assert_non_null(strstr(json_string_value(json_array_get(all.notes, 0)), "spot 7"));
    kerato_error error = {0};
    options.cell = 1;
    assert_false(import_cells(text, strlen(text), &options, &none, &error));
    assert_non_null(strstr(error.message, "crosses itself"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stack_gives_a_cell_for_each_frame_with_its_calibration),
        cmocka_unit_test(an_outline_that_is_no_cell_is_left_out_and_the_others_keep_their_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
