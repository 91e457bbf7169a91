#include "io/import/track_columns.h"

#include "core/base/text.h"
#include "io/import/calibration.h"

/* As plain_name gives them, from the surest down. A * stands for any text. */
static const char *const NAMES[TRACK_ROLES][20] = {
    [TRACK_ID] = {"trackid", "*trackobjectslabel*", "trackn", "trackno", "tracknumber", "track", "tid",
                  "particle", "trajectory*", "trajid", "cellid", "cell", "id", "objectid", "label"},
    [TRACK_TIME] = {"positiont", "t", "time", "realtime", "elapsed*", "timestamp"},
    [TRACK_FRAME] = {"frame", "framenumber", "frameindex", "frameid", "slicen", "slice", "sliceno",
                     "timepoint", "*metadatat", "*metadataframe", "imagenumber", "pointid"},
    [TRACK_PLACE_X] = {"x", "positionx", "*locationcenterx", "*areashapecenterx", "xm", "centroid1", "posx",
                       "xpos*", "xcoord*", "centroidx", "centerx"},
    [TRACK_PLACE_Y] = {"y", "positiony", "*locationcentery", "*areashapecentery", "ym", "centroid0", "posy",
                       "ypos*", "ycoord*", "centroidy", "centery"},
    [TRACK_PLACE_Z] = {"z", "positionz", "*locationcenterz", "posz", "zpos*"},
    [TRACK_SERIES] = {"job", "groupnumber", "*metadatasite", "movie", "film", "file", "filename", "series",
                      "position", "well", "fov", "site"},
    [TRACK_GROUP] = {"group", "condition", "treatment"},
    [TRACK_SHOWN] = {"visibility"}};

/* Each is known by the name of its column of tracks. */
static const char *const PROGRAMS[][2] = {{"*trackobjectslabel*", "CellProfiler's table"},
                                          {"trackn", "Manual Tracking's table"},
                                          {"tid", "MTrackJ's table"},
                                          {"particle", "trackpy's table"}};

static const char WORD_ENDS[] = " _-/,.()[]";

static bool is_unit(const char *word) {
    static const char *const OTHERS[] = {"px", "pixel", "pixels", "pix", NULL};
    return micrometres_in(word) > 0 || seconds_in(word) > 0 || word_index(word, OTHERS) >= 0;
}

/* In lower case, with only its letters and digits, and without its unit: "Position X (µm)" is "positionx".
 * Free it. */
static char *plain_name(const char *title) {
    g_autofree char *lower = g_ascii_strdown(title, (gssize)strcspn(title, "(["));
    g_auto(GStrv) words = g_strsplit_set(lower, WORD_ENDS, -1);
    GString *name = g_string_new(NULL);
    for (char **word = words; *word; word++)
        for (const char *at = *word; *at && (name->len == 0 || !is_unit(*word)); at++)
            if (g_ascii_isalnum(*at))
                g_string_append_c(name, *at);
    return g_string_free(name, FALSE);
}

static GStrv plain_names(const text_row *header) {
    GStrv names = g_new0(char *, g_strv_length(header->cells) + 1);
    for (int k = 0; header->cells[k]; k++)
        names[k] = plain_name(header->cells[k]);
    return names;
}

static int column_like(char *const *names, const char *const *patterns) {
    for (; *patterns; patterns++)
        for (int k = 0; names[k]; k++)
            if (g_pattern_match_simple(*patterns, names[k]))
                return k;
    return -1;
}

static bool is_complete(const track_columns *c) {
    return c->of[TRACK_PLACE_X] >= 0 && c->of[TRACK_PLACE_Y] >= 0 &&
           MAX(c->of[TRACK_TIME], c->of[TRACK_FRAME]) >= 0;
}

static void name_program(track_columns *c, char *const *names) {
    const char *id = c->of[TRACK_ID] >= 0 ? names[c->of[TRACK_ID]] : "";
    for (size_t k = 0; k < G_N_ELEMENTS(PROGRAMS); k++)
        if (g_pattern_match_simple(PROGRAMS[k][0], id))
            c->format = PROGRAMS[k][1];
    if (g_str_equal(id, "trackid") && g_strv_contains((const char *const *)names, "positiont"))
        c->format = "TrackMate's table";
    c->is_of_image = c->format;
}

/* `shift` is 1 where the rows begin with a number that the header has no name for, as R writes them. */
static void read_header(track_columns *c, const text_row *header, int shift) {
    g_auto(GStrv) names = plain_names(header);
    for (int role = 0; role < TRACK_ROLES; role++)
        c->of[role] = column_like(names, NAMES[role]);
    name_program(c, names);
    for (int role = 0; role < TRACK_ROLES; role++)
        c->of[role] += c->of[role] >= 0 ? shift : 0;
    c->header = header;
}

static int given_column(const track_columns *c, char *name, int shift) {
    long number = 0;
    if (parse_integer(g_strstrip(name), 1, G_MAXINT, &number))
        return (int)number - 1;
    for (int k = 0; c->header && c->header->cells[k]; k++)
        if (g_ascii_strcasecmp(c->header->cells[k], name) == 0)
            return k + shift;
    return -1;
}

static bool take_given_columns(track_columns *c, const char *given, int shift, kerato_error *error) {
    static const int ROLES[] = {TRACK_ID, TRACK_TIME, TRACK_PLACE_X, TRACK_PLACE_Y};
    g_auto(GStrv) names = g_strsplit(given, ",", -1);
    for (size_t k = 0; k < G_N_ELEMENTS(ROLES); k++) {
        c->of[ROLES[k]] = g_strv_length(names) == G_N_ELEMENTS(ROLES) ? given_column(c, names[k], shift) : -1;
        if (c->of[ROLES[k]] < 0)
            return fail(
                error, KERATO_INVALID,
                "columns is \"%s\"; it must be four of the header's names, or numbers from 1, for the track, the time, x and y",
                given);
    }
    if (c->of[TRACK_TIME] == c->of[TRACK_FRAME])
        c->of[TRACK_TIME] = -1;
    else
        c->of[TRACK_FRAME] = -1;
    return true;
}

/* From any of the rows above the points: TrackMate has its units in the fourth. */
static double unit_of(const text_row *rows, int count, int column, double (*size_of)(const char *)) {
    for (int k = 0; k < count && column >= 0; k++) {
        g_auto(GStrv) words = g_strsplit_set(cell_at(&rows[k], column), WORD_ENDS, -1);
        for (char **word = words; *word; word++)
            if (**word && g_ascii_strcasecmp(*word, "in") != 0 && size_of(*word) > 0)
                return size_of(*word);
    }
    return 0;
}

bool find_track_columns(const GArray *rows, const import_options *options, track_columns *found,
                        kerato_error *error) {
    const text_row *all = (const text_row *)rows->data;
    int first = 0, count = (int)rows->len, head = 0, shift = 0;
    while (first < count && count_numbers(&all[first]) < 3)
        first++;
    if (first == count) {
        fail(error, KERATO_INVALID, "no row of it has three numbers, for a time, x and y");
        return suggest(error, "With curl, send the file by --data-binary @FILE.");
    }
    *found = (track_columns){.of = {-1, -1, -1, -1, -1, -1, -1, -1, -1}, .first_line = all[first].line};
    for (int k = 0; k < first && !is_complete(found); k++) {
        head = k;
        shift = g_strv_length(all[k].cells) + 1 == g_strv_length(all[first].cells) &&
                *all[first].cells[g_strv_length(all[k].cells)];
        read_header(found, &all[k], shift);
    }
    guint width = g_strv_length(all[first].cells);
    if (first == 0 && (width == 4 || width == 5))
        *found = (track_columns){.of = {0, 1, -1, 2, 3, width == 5 ? 4 : -1, -1, -1, -1},
                                 .first_line = all[first].line};
    if (*options->columns && !take_given_columns(found, options->columns, shift, error))
        return false;
    if (!is_complete(found)) {
        fail(error, KERATO_INVALID, "no header names its columns of x, y, and a time or a frame");
        return suggest(error, "Give those of the track, the time, x and y, as in columns=1,2,3,4.");
    }
    found->format = found->format ? found->format : "a table of tracks";
    found->micrometres = unit_of(all + head, first - head, found->of[TRACK_PLACE_X] - shift, micrometres_in);
    found->seconds = unit_of(all + head, first - head, found->of[TRACK_TIME] - shift, seconds_in);
    point_table sample = {.rows = all + first,
                          .count = count - first,
                          .axes = {found->of[TRACK_PLACE_X], found->of[TRACK_PLACE_Y]}};
    return choose_mark(options, &sample, &found->mark, error);
}
