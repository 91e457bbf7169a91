/* A program that knows only the public headers and libkerato.so: it runs, stops, resumes and draws a spec. */
#include <kerato/kerato.h>

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(bool condition, const char *what, const kerato_error *error) {
    if (!condition) {
        fprintf(stderr, "failed: %s (%s)\n", what, error->message);
        exit(EXIT_FAILURE);
    }
}

static bool until_halfway(const kerato_progress *progress, void *calls) {
    ++*(int *)calls;
    return progress->t < progress->end / 2;
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *walk) {
    (void)info, (void)type, (void)walk;
    return remove(path);
}

static void draw_all(const kerato_folder *folder) {
    kerato_error error = {0};
    kerato_view *view = kerato_view_new();
    require(kerato_view_set(view, "layers",
                            "flow,traction,displacement,edge_stress,principal,wrinkles,pressure", &error),
            "set layers", &error);
    require(kerato_view_set(view, "width", "200", &error) && !kerato_view_set(view, "width", "1", NULL),
            "set the width", &error);
    const char *const beginnings[] = {
        [KERATO_PNG] = "\x89PNG", [KERATO_SVG] = "<?xml", [KERATO_JSON] = "{\""};
    for (kerato_subject subject = KERATO_FRAME; subject <= KERATO_KYMOGRAPH; subject++)
        for (kerato_format format = KERATO_PNG;
             format <= (subject == KERATO_OVERVIEW ? KERATO_SVG : KERATO_JSON); format++) {
            size_t size = 0;
            char *bytes = kerato_render(folder, subject, 2, format, view, &size, &error);
            require(bytes && strncmp(bytes, beginnings[format], strlen(beginnings[format])) == 0, "draw",
                    &error);
            free(bytes);
        }
    kerato_view_free(view);
}

int main(void) {
    const char *text =
        "{\"time\": {\"end\": 1}, \"numerics\": {\"spacing\": 0.16}, \"needles\": [{\"end\": 0.7}],"
        " \"substrate\": {\"box\": {\"top\": \"free\"}, \"stiffness\": {\"position\": 5}}}";
    char path[] = "library-user-XXXXXX";
    kerato_error error = {0};
    kerato_spec *spec = kerato_spec_parse(text, strlen(text));
    require(!kerato_spec_error(spec, 0) && kerato_spec_estimate(spec).frames == 5 && mkdtemp(path),
            "read the spec", &error);

    int calls = 0;
    kerato_run_options options = kerato_default_run_options();
    options.on_progress = until_halfway;
    options.context = &calls;
    require(!kerato_run(spec, path, &options, &error) && error.code == KERATO_STOPPED && calls > 0, "stop",
            &error);
    options = kerato_default_run_options();
    options.resume = true;
    require(kerato_run(spec, path, &options, &error), "resume", &error);

    kerato_folder *folder = kerato_folder_open(path, &error);
    require(folder && kerato_folder_frame_count(folder) == 5 && kerato_folder_frame_time(folder, 4) == 1,
            "open", &error);
    draw_all(folder);
    kerato_folder_close(folder);
    kerato_spec_free(spec);
    return nftw(path, remove_entry, 4, FTW_DEPTH);
}
