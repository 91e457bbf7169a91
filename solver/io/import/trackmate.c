/* TrackMate's XML: spots, and the edges that join them into tracks. A spot's outline is a list "x1 y1 x2 y2
 * …" about its position. */
#include "core/base/text.h"
#include "io/import/calibration.h"
#include "io/import/readers.h"
#include "io/import/xml.h"

/* A spot that an edge names, or that has an outline. */
typedef struct spot spot;
struct spot {
    char *id;
    double frame, seconds;
    vec2 position;
    const char *hidden;
    bool is_listed; /* and not only named by an edge */
    guint first_record, end_record;
    char *track; /* its TRACK_ID, or NULL */
    spot *before;
    int earlier, later; /* the numbers of its edges */
    spot *root;         /* where its branch begins, once that is known */
};

typedef struct {
    findings *found;
    bool begun, has_depths;
    double seconds;    /* in the file's unit of time */
    double interval;   /* in that unit, or 0 */
    GHashTable *spots; /* by id */
    spot *open;        /* the spot that is being read, or NULL */
    GPtrArray *listed; /* the spots in order, if only their places are wanted; else NULL */
    char *track;       /* the one that is being read */
    GHashTable *shown; /* the ids of FilteredTracks; NULL if the file has no such list */
} trackmate_reader;

static void free_spot(void *item) {
    spot *s = item;
    g_free(s->id);
    g_free(s->track);
    g_free(s);
}

static spot *spot_named(trackmate_reader *reader, const char *id) {
    spot *s = g_hash_table_lookup(reader->spots, id);
    if (!s) {
        s = g_new0(spot, 1);
        s->id = g_strdup(id);
        g_hash_table_insert(reader->spots, s->id, s);
    }
    return s;
}

static void open_spot(trackmate_reader *reader, attributes all) {
    reader->open = spot_named(reader, attribute_text(all, "ID"));
    reader->open->frame = attribute_number(all, "FRAME", -1);
    reader->open->position =
        (vec2){attribute_number(all, "POSITION_X", 0), attribute_number(all, "POSITION_Y", 0)};
    reader->found->place = (record_place){
        .frame = (int)CLAMP(reader->open->frame, -1, 1e9) + 1,
        .seconds =
            reader->seconds > 0 ? reader->seconds * attribute_number(all, "POSITION_T", NAN) : (double)NAN,
        .hidden = attribute_number(all, "VISIBILITY", 1) == 0 ? "Invisible spots" : NULL};
    reader->open->seconds = reader->found->place.seconds;
    reader->open->hidden = reader->found->place.hidden;
    if (reader->listed && !reader->open->is_listed)
        g_ptr_array_add(reader->listed, reader->open);
    reader->open->is_listed = true;
    reader->has_depths |= attribute_number(all, "POSITION_Z", 0) != 0;
}

static void add_edge(trackmate_reader *reader, attributes all) {
    spot *ends[] = {spot_named(reader, attribute_text(all, "SPOT_SOURCE_ID")),
                    spot_named(reader, attribute_text(all, "SPOT_TARGET_ID"))};
    int first = ends[1]->frame < ends[0]->frame;
    for (int k = 0; k < 2; k++)
        if (!ends[k]->track)
            ends[k]->track = g_strdup(reader->track ? reader->track : "");
    if (ends[0]->frame == ends[1]->frame)
        return;
    ends[first]->later++;
    ends[!first]->earlier++;
    ends[!first]->before = ends[first];
}

static bool open_element(void *context, const char *element, attributes all, kerato_error *error) {
    trackmate_reader *reader = context;
    series *film = current_series(reader->found);
    if (!reader->begun && !g_str_equal(element, "TrackMate")) {
        fail(error, KERATO_INVALID, "this is XML of the kind <%.40s>, and only TrackMate's is read", element);
        return suggest(error, "Export a mask as PNG or TIFF, an ImageJ ROI, GeoJSON, or a table of x and y.");
    }
    reader->begun = true;
    if (g_str_equal(element, "Model")) {
        film->pixel = (stated){micrometres_in(attribute_text(all, "spatialunits")), "TrackMate's units"};
        film->has_lengths = film->pixel.value > 0;
        reader->seconds = seconds_in(attribute_text(all, "timeunits"));
    } else if (g_str_equal(element, "ImageData")) {
        reader->interval = attribute_number(all, "timeinterval", 0);
        film->image_pixel = film->pixel.value * attribute_number(all, "pixelwidth", 0);
    } else if (g_str_equal(element, "Spot")) {
        open_spot(reader, all);
    } else if (g_str_equal(element, "Track")) {
        g_free(reader->track);
        reader->track = g_strdup(attribute_text(all, "TRACK_ID"));
    } else if (g_str_equal(element, "Edge")) {
        add_edge(reader, all);
        film->track_source = "TrackMate's tracks";
        film->is_tracked = true;
    } else if (g_str_equal(element, "FilteredTracks") && !reader->shown) {
        reader->shown = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    } else if (g_str_equal(element, "TrackID") && reader->shown) {
        g_hash_table_add(reader->shown, g_strdup(attribute_text(all, "TRACK_ID")));
    }
    return true;
}

static bool add_spot(trackmate_reader *reader, spot *s, char *numbers, kerato_error *error) {
    g_autofree char *name = g_strdup_printf("spot %s", s->id);
    g_auto(outline) drawing = {0};
    for (char *at = g_strstrip(numbers); *at;) {
        char *middle = NULL;
        double x = g_ascii_strtod(at, &middle), y = g_ascii_strtod(middle, &at);
        if (at == middle || !isfinite(x + y))
            return fail(error, KERATO_INVALID, "the outline of %.60s is not a list of pairs of numbers",
                        name);
        outline_add(&drawing, add(s->position, (vec2){x, y}));
    }
    outline_close(&drawing);
    if (drawing.count == 0) {
        note(
            reader->found,
            "Spots without an outline are left out. TrackMate's mask, label, threshold and Cellpose detectors give outlines.");
        return true;
    }
    s->first_record = reader->found->records->len;
    bool added = add_drawing_or_note(reader->found, name, &drawing, error);
    s->end_record = reader->found->records->len;
    return added;
}

static bool close_element(void *context, const char *element, char *text, kerato_error *error) {
    trackmate_reader *reader = context;
    return !reader->open || reader->listed || !g_str_equal(element, "Spot") ||
           add_spot(reader, g_steal_pointer(&reader->open), text, error);
}

static bool goes_on_from_before(const spot *s) {
    return s->earlier == 1 && s->before->later == 1 && s->before->frame < s->frame;
}

/* A branch ends where a track divides or merges. */
static const spot *root_of(spot *s) {
    spot *top = s;
    while (!top->root && goes_on_from_before(top))
        top = top->before;
    if (!top->root)
        top->root = top;
    for (; s != top; s = s->before)
        s->root = top->root;
    return top->root;
}

static const char *why_hidden(const trackmate_reader *reader, const spot *s) {
    if (s->hidden)
        return s->hidden;
    if (!s->track)
        return "Spots that are in no track";
    return reader->shown && !g_hash_table_contains(reader->shown, s->track)
               ? "Spots in tracks that TrackMate filters out"
               : NULL;
}

static void give_track(G_GNUC_UNUSED void *id, void *item, void *context) {
    const trackmate_reader *reader = context;
    spot *s = item;
    for (guint k = s->first_record; k < s->end_record; k++) {
        record_place *place = &record_at(reader->found, k)->place;
        set_track(place, root_of(s)->id);
        place->hidden = why_hidden(reader, s);
    }
}

static const char DOUBTFUL_INTERVAL[] =
    "The frames are taken to be 1 s apart, but TrackMate writes that for any image without an interval. If it is wrong, give frame_interval.";

static void choose_times(const trackmate_reader *reader) {
    findings *f = reader->found;
    series *film = current_series(f);
    film->interval = (stated){fmax(reader->seconds * reader->interval, 0), "TrackMate's timeinterval"};
    bool counts_frames = true;
    for (guint k = 0; k < f->records->len; k++) {
        const record_place *place = &record_at(f, k)->place;
        counts_frames &= isnan(place->seconds) || place->seconds == reader->seconds * (place->frame - 1);
    }
    if (!counts_frames)
        film->time_source = "TrackMate's POSITION_T";
    else if (film->interval.value == 1 && reader->interval == 1)
        film->doubt = DOUBTFUL_INTERVAL;
}

bool is_xml(const char *text) {
    text += strspn(text, " \t\n");
    return text[0] == '<' && strchr(text, '>') &&
           (text[1] == '?' || text[1] == '!' || strstr(text, "</") || strstr(text, "/>"));
}

bool read_trackmate(findings *f, const char *text, kerato_error *error) {
    g_autoptr(GHashTable) spots = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_spot);
    trackmate_reader reader = {.found = f, .spots = spots};
    bool ok = read_xml(text, (xml_reader){open_element, close_element}, &reader, error);
    if (ok && current_series(f)->is_tracked)
        g_hash_table_foreach(spots, give_track, &reader);
    choose_times(&reader);
    g_free(reader.track);
    g_clear_pointer(&reader.shown, g_hash_table_unref);
    return ok;
}

/* A track that divides has a path for each branch, named by its first spot. */
static bool add_spots(const trackmate_reader *reader, sightings *found, kerato_error *error) {
    for (guint k = 0; k < reader->listed->len; k++) {
        spot *s = reader->listed->pdata[k];
        const spot *root = root_of(s);
        g_autofree char *name = g_strdup_printf("%s from spot %s", s->track ? s->track : "", root->id);
        if (why_hidden(reader, s) || !(norm(s->position) < 1e15))
            leave_out(found, why_hidden(reader, s) ? why_hidden(reader, s) : "Spots without a place");
        else if (!add_sighting(found, NULL, name, (sighting){s->seconds, s->frame, s->position, 0}, error))
            return false;
    }
    return true;
}

typedef struct {
    sightings *found;
    int track;
} export_reader;

static bool open_exported(void *context, const char *element, attributes all, kerato_error *error) {
    export_reader *reader = context;
    series *film = &reader->found->facts;
    reader->track += g_str_equal(element, "particle");
    if (g_str_equal(element, "Tracks")) {
        film->pixel = (stated){micrometres_in(attribute_text(all, "spaceUnits")), "TrackMate's units"};
        film->has_lengths = film->pixel.value > 0;
        film->interval = (stated){
            fmax(attribute_number(all, "frameInterval", 0) * seconds_in(attribute_text(all, "timeUnits")), 0),
            "TrackMate's frameInterval"};
        film->doubt = film->interval.value == 1 ? DOUBTFUL_INTERVAL : NULL;
    }
    if (!g_str_equal(element, "detection"))
        return true;
    g_autofree char *name = g_strdup_printf("%d", reader->track);
    sighting seen = {NAN,
                     attribute_number(all, "t", NAN),
                     {attribute_number(all, "x", NAN), attribute_number(all, "y", NAN)},
                     0};
    if (attribute_number(all, "z", 0) != 0)
        say(reader->found->notes, "The third dimension is left out.");
    return fabs(seen.frame) + norm(seen.x) < 1e15
               ? add_sighting(reader->found, NULL, name, seen, error)
               : fail(error, KERATO_INVALID, "a detection of track %s lacks its t, x or y", name);
}

static bool close_exported(G_GNUC_UNUSED void *context, G_GNUC_UNUSED const char *element,
                           G_GNUC_UNUSED char *text, G_GNUC_UNUSED kerato_error *error) {
    return true;
}

bool read_trackmate_tracks(const char *text, const import_options *options, sightings *found,
                           kerato_error *error) {
    found->format = "TrackMate's XML";
    found->y_down = true;
    if (!strstr(text, "<TrackMate") && strstr(text, "<Tracks"))
        return read_xml(text, (xml_reader){open_exported, close_exported}, &(export_reader){found, 0}, error);
    g_auto(findings) f = findings_new(options);
    g_autoptr(GHashTable) spots = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_spot);
    g_autoptr(GPtrArray) listed = g_ptr_array_new();
    trackmate_reader reader = {.found = &f, .spots = spots, .listed = listed};
    bool ok = read_xml(text, (xml_reader){open_element, close_element}, &reader, error) &&
              add_spots(&reader, found, error);
    if (reader.has_depths)
        say(found->notes, "The third dimension is left out.");
    found->facts = *current_series(&f);
    found->facts.interval = (stated){fmax(reader.seconds * reader.interval, 0), "TrackMate's timeinterval"};
    found->facts.time_source = "TrackMate's POSITION_T";
    found->time_unit = reader.seconds > 0 ? 1 : 0;
    g_free(reader.track);
    g_clear_pointer(&reader.shown, g_hash_table_unref);
    return ok;
}
