#include "io/import/file_names.h"

#include "io/system/files.h"
#include "io/system/uploads.h"

int in_natural_order(const void *a, const void *b) {
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

/* Those of one kind that are not hidden. */
static bool list_entries(const char *path, GFileTest kind, GPtrArray *entries, kerato_error *error) {
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    if (!folder)
        return fail_errno(error, "read", path);
    guint before = entries->len;
    for (const char *name = g_dir_read_name(folder); name; name = g_dir_read_name(folder)) {
        g_autofree char *entry = g_build_filename(path, name, NULL);
        if (*name != '.' && g_file_test(entry, kind))
            g_ptr_array_add(entries, g_steal_pointer(&entry));
    }
    if (entries->len > before)
        qsort(entries->pdata + before, entries->len - before, sizeof(char *), in_natural_order);
    return true;
}

bool list_files(const char *path, const import_options *options, GPtrArray *files, kerato_error *error) {
    if (!g_file_test(path, G_FILE_TEST_IS_DIR)) {
        g_ptr_array_add(files, g_strdup(path));
        return true;
    }
    guint before = files->len;
    g_autoptr(GPtrArray) folders = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(folders, g_strdup(path));
    if (*options->group && !list_entries(path, G_FILE_TEST_IS_DIR, folders, error))
        return false;
    for (guint k = 0; k < folders->len; k++)
        if (!list_entries(folders->pdata[k], G_FILE_TEST_IS_REGULAR, files, error))
            return false;
    return files->len > before || fail(error, KERATO_INVALID, "the folder %s holds no files", path);
}

char *name_of_path(const char *path) {
    g_autofree char *whole = g_canonicalize_filename(g_str_equal(path, "-") ? "input" : path, NULL),
                    *name = g_path_get_basename(whole);
    return g_utf8_make_valid(name, -1);
}

/* Empty for an upload that came without one. Free it. */
static char *folder_of_path(const char *path, const char *name) {
    g_autofree char *whole = g_canonicalize_filename(path, NULL), *folder = g_path_get_dirname(whole),
                    *list = g_build_filename(folder, FOLDERS_FILE, NULL);
    g_autoptr(json_t) uploads = read_json(list, NULL);
    if (!uploads)
        return name_of_path(folder);
    return g_strdup(string_at(uploads, name) ? string_at(uploads, name) : "");
}

/* Without its ending and its number: "control_07.tif" is "control". Free it. */
static char *stem_of(const char *name) {
    const char *dot = strrchr(name, '.'), *end = dot && dot > name ? dot : name + strlen(name);
    while (end > name && g_ascii_isdigit(end[-1]))
        end--;
    while (end > name && strchr("_- .", end[-1]))
        end--;
    return g_strndup(name, (gsize)(end - name));
}

/* The longest of the words that the text holds, or an empty text. Free it. */
static char *word_within(const char *text, const char *list) {
    g_auto(GStrv) words = g_strsplit(list, ",", -1);
    const char *best = "";
    for (char **word = words; *word; word++)
        if (strcasestr(text, g_strstrip(*word)) && strlen(*word) > strlen(best))
            best = *word;
    return g_utf8_make_valid(best, -1);
}

bool group_of_path(const char *path, const import_options *options, char **group, kerato_error *error) {
    const char *rule = options->group;
    if (!*rule)
        return true;
    g_autofree char *name = name_of_path(path), *folder = folder_of_path(path, name),
                    *both = g_strconcat(folder, "/", name, NULL);
    if (g_str_equal(rule, "folder"))
        *group = g_steal_pointer(&folder);
    else
        *group = g_str_equal(rule, "name") ? stem_of(name) : word_within(both, rule);
    if (**group)
        return true;
    fail(error, KERATO_INVALID, "group is \"%.100s\", which puts %.100s into no group", rule, name);
    return suggest(error, "List words that its name or its folder's holds, as in group=control,drug.");
}
