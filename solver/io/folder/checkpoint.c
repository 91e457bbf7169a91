/* A checkpoint is JSON: {"format", "sha256", "state"}. The digest is of the state's compact text. Format 1
 * holds a level set, and format 2 holds markers. */
#include "io/folder/checkpoint.h"

#include "io/system/files.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NEWEST_FORMAT = 2 };

static const char *const NAMES[] = {"checkpoint.json", "checkpoint-before.json"};

static char *digest_of(const json_t *state) {
    g_autofree char *text = json_compact(state);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
}

bool checkpoint_save(folder_writer *w, const kerato_sim *sim, kerato_error *error) {
    g_autofree char *newest = path_in(w->path, NAMES[0]), *before = path_in(w->path, NAMES[1]);
    json_t *state = sim_save(sim), *sizes = json_object();
    for (int k = 0; k < TABLE_FILES; k++)
        json_object_set_new(sizes, TABLE_NAMES[k], json_integer(w->sizes[k]));
    json_object_set_new(state, "bytes", sizes);
    int format = scheme_of(&sim->problem)->checkpoint_format;
    g_autofree char *digest = digest_of(state);
    g_autoptr(json_t) file = json_pack("{si ss so}", "format", format, "sha256", digest, "state", state);
    g_autofree char *text = json_compact(file);
    return writer_sync(w, error) &&
           (rename(newest, before) == 0 || errno == ENOENT || fail_errno(error, "move", newest)) &&
           publish_file(newest, text, strlen(text), DURABLE, error);
}

/* Returns why the file cannot be used, or NULL. */
static const char *load_file(const char *folder, const json_t *file, kerato_sim *sim,
                             long sizes[TABLE_FILES]) {
    const json_t *state = json_object_get(file, "state");
    g_autofree char *digest = digest_of(state);
    if (g_strcmp0(digest, string_at(file, "sha256")) != 0)
        return "it is damaged";
    for (int k = 0; k < TABLE_FILES; k++) {
        g_autofree char *path = path_in(folder, TABLE_NAMES[k]);
        struct stat info;
        double size = number_at(json_object_get(state, "bytes"), TABLE_NAMES[k]);
        if (stat(path, &info) != 0 || size < 0 || (double)info.st_size < size)
            return "a table is shorter than it records";
        sizes[k] = (long)size;
    }
    return sim_load(sim, state);
}

bool checkpoint_load(const char *folder, kerato_sim *sim, long sizes[TABLE_FILES], json_t **state,
                     GPtrArray *notes, kerato_error *error) {
    *state = NULL;
    for (size_t k = 0; k < G_N_ELEMENTS(NAMES); k++) {
        g_autofree char *path = path_in(folder, NAMES[k]);
        if (access(path, F_OK) != 0)
            continue;
        g_autofree char *text = read_file(path, NULL, error);
        if (!text)
            return false;
        g_autoptr(json_t) file = json_parse(text);
        if (number_at(file, "format") > NEWEST_FORMAT) {
            fail(error, KERATO_INVALID, "%s has format %g, from a newer Kerato", path,
                 number_at(file, "format"));
            return suggest(error, "Resume it with that version.");
        }
        const char *flaw = load_file(folder, file, sim, sizes);
        if (!flaw) {
            *state = json_incref(json_object_get(file, "state"));
            return true;
        }
        g_ptr_array_add(notes, g_strdup_printf("passed over %s: %s", NAMES[k], flaw));
        unlink(path); /* or the next save would make it the fallback */
    }
    memset(sizes, 0, TABLE_FILES * sizeof *sizes);
    return true;
}

void checkpoint_discard(const char *folder) {
    for (size_t k = 0; k < G_N_ELEMENTS(NAMES); k++) {
        g_autofree char *path = path_in(folder, NAMES[k]);
        unlink(path);
    }
}
