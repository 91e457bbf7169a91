/* kerato tracks */
#include "cli/commands.h"
#include "cli/options.h"
#include "cli/study.h"
#include "io/import/file_names.h"
#include "study/tracks/folder.h"
#include "study/tracks/sources.h"

#include <stdio.h>
#include <unistd.h>

static const work_names TRACKS = {"tracks", "cells", TRACKS_FORMAT, TRACK_OUTPUTS};

static void print_mean(const json_t *group, const char *name) {
    const json_t *m = json_object_get(json_object_get(group, "measures"), name);
    printf("  %-14s%-10.3g", name, number_or(m, "mean", NAN));
    if (json_is_number(json_object_get(m, "low")))
        printf("(%.3g to %.3g)", number_at(m, "low"), number_at(m, "high"));
    putchar('\n');
}

static void print_report(const char *folder, const json_t *report) {
    enum { MOST_PRINTED = 12 };
    const json_t *groups = json_object_get(report, "groups"), *units = json_object_get(report, "units");
    print_lines("", json_object_get(report, "notes"));
    for (size_t k = 0; k < MIN(json_array_size(groups), MOST_PRINTED); k++) {
        const json_t *group = json_array_get(groups, k);
        g_autofree char *title = printable(string_at(group, "name"));
        printf("%s: %.0f cell%s\n", title, number_at(group, "cells"),
               number_at(group, "cells") > 1 ? "s" : "");
        for (int measure = PATH_SPEED; measure <= PATH_FMI; measure++)
            print_mean(group, PATH_MEASURE_NAMES[measure]);
    }
    printf(
        "These are means with 95%% intervals. Lengths are in %s, and times in %s.\nSee %s/groups.csv, and the figures beside it.\n",
        string_at(units, "length"), string_at(units, "time"), folder);
    fflush(stdout);
}

static json_t *work_in(const char *folder, char *const *paths, const path_groups *all,
                       const track_options *options, kerato_error *error) {
    g_autoptr(json_t) request = json_pack("{s[] sO}", "sources", "options", options->given);
    for (; *paths; paths++) {
        g_autofree char *name = name_of_path(*paths);
        json_array_append_new(json_object_get(request, "sources"), json_string(name));
    }
    int lock = claim_workplace(folder, TRACKS.kind, request, TRACKS.outputs, error);
    if (lock < 0)
        return NULL;
    work_status status = {&TRACKS, .began = g_get_monotonic_time()};
    g_autoptr(json_t) report = write_tracks(all, options, folder, &status.failure);
    status.count = status.done = (int)number_at(report, "cells");
    status.share = report != NULL;
    bool ok = publish_status(folder, &status, report ? "finished" : "failed", error) && report;
    close(lock);
    if (!report)
        *error = status.failure;
    return ok ? g_steal_pointer(&report) : NULL;
}

int tracks_command(int argc, char **argv) {
    g_autofree char *help = help_on_options(
        FOR_TRACKS,
        "Each SOURCE is the folder of a run or a sweep, a table or TrackMate file of tracks, a film, or a folder of such files.",
        "  kerato tracks SWEEP spots.csv -o compared frame_interval=60 direction=90\n");
    g_auto(study_command) c = {.items = "cells", .help = help, .takes_options = true};
    int status = study_begin(&c, &argc, &argv, "SOURCE... -o DIR [OPTION=VALUE ...]", -1);
    if (status != 0)
        return status;
    kerato_error error;
    double seconds = 0;
    g_auto(track_options) options = track_options_new(FOR_TRACKS);
    g_auto(path_groups) all = {0};
    g_autofree char **paths = study_arguments(&c, argv + 1, track_option_set, &options, &error);
    if (!paths || (!*paths && !fail(&error, KERATO_INVALID, "name a run, a sweep or a file of tracks")) ||
        !read_track_sources((const char *const *)paths, &options, &all, &error) ||
        !check_tracks(&all, &options, &seconds, &error))
        return study_refuse(&c, &TRACKS, &error);
    if (stop_was_asked())
        return EXIT_STOPPED;
    g_autoptr(json_t) report = work_in(c.folder, paths, &all, &options, &error);
    if (report && !c.quiet)
        print_report(c.folder, report);
    print_lines("warning: ", all.warnings);
    return study_end(&c, report ? NULL : &error);
}
