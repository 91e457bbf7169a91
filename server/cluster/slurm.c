#include "cluster/slurm.h"

#include "children/child.h"
#include "core/base/text.h"
#include "io/system/files.h"

#include <sys/wait.h>
#include <unistd.h>

/* Slurm's commands give up by themselves sooner. */
static const double TIMEOUT_SECONDS = 60;

/* When the controller is at its MaxJobCount, sbatch says so once, and then tries again for two minutes. */
static bool keep_waiting(GString *output, void *context, kerato_error *error) {
    const slurm *s = context;
    if (strstr(output->str, "sleeping and retrying") || strstr(output->str, "temporarily disabled, retrying"))
        return fail(error, KERATO_BUSY,
                    "Slurm takes no more jobs for now, perhaps since it is at its MaxJobCount");
    return !*s->stopping || fail(error, KERATO_STOPPED, "the server is stopping");
}

/* Returns all that it printed, or NULL. An error of KERATO_NOT_FOUND means that it never started. */
static char *command(const slurm *s, const char *const *arguments, kerato_error *error) {
    child_plan plan = {.arguments = arguments,
                       .what = arguments[0],
                       .seconds = {TIMEOUT_SECONDS, "the time allowed for an answer"},
                       .keep_going = keep_waiting,
                       .context = (void *)s};
    g_auto(child_outcome) outcome = {0};
    if (!run_child(&plan, &outcome, error))
        return NULL;
    char *output = outcome.messages->str;
    if (outcome.status == 0)
        return g_strdup(output);
    g_strdelimit(g_strstrip(output), "\n", ' ');
    fail(error, KERATO_IO, "%s failed: %.400s", arguments[0], *output ? output : "it did not answer");
    return NULL;
}

int read_exit_code(const char *text) {
    enum { HIGHEST_CODE = 255, HIGHEST_SIGNAL = 126 };
    g_auto(GStrv) parts = g_strsplit(text, ":", 2);
    long first = 0, signal = 0;
    if (g_strv_length(parts) == 1 && parse_integer(parts[0], 0, G_MAXINT, &first))
        return (int)first;
    if (g_strv_length(parts) == 2 && parse_integer(parts[0], 0, HIGHEST_CODE, &first) &&
        parse_integer(parts[1], 0, HIGHEST_SIGNAL, &signal))
        return signal > 0 ? W_EXITCODE(0, (int)signal) : W_EXITCODE((int)first, 0);
    return UNREADABLE_STATUS;
}

GHashTable *slurm_tasks(const slurm *s, kerato_error *error) {
    enum { NAME, ARRAY, TASK, STATE, STATUS, REASON, REST, FIELDS };
    g_autofree char *user = g_strdup_printf("--user=%u", getuid());
    g_autofree char *text =
        command(s,
                (const char *const[]){
                    "squeue", "--noheader", "--array", "--all", "--states=all", user,
                    "--Format=Name:0|,ArrayJobID:0|,ArrayTaskID:0|,State:0|,exit_code:0|,Reason:0|", NULL},
                error);
    if (!text)
        return NULL;
    g_autoptr(GHashTable) tasks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        if (!g_str_has_prefix(*line, s->prefix))
            continue;
        g_auto(GStrv) fields = g_strsplit(*line, "|", FIELDS);
        if (g_strv_length(fields) != FIELDS) { /* skipped, its task would pass for one that has ended */
            fail(error, KERATO_IO, "squeue printed a line that Kerato cannot read: %.200s", *line);
            return NULL;
        }
        long task = 0;
        if (!parse_integer(fields[TASK], 0, G_MAXINT, &task)) /* the record of an array as a whole */
            continue;
        slurm_task found = {.task = (int)task, .status = read_exit_code(g_strstrip(fields[STATUS]))};
        g_strlcpy(found.exit_code, fields[STATUS], sizeof found.exit_code);
        g_strlcpy(found.array, fields[ARRAY], sizeof found.array);
        g_strlcpy(found.state, fields[STATE], sizeof found.state);
        g_strlcpy(found.reason, fields[REASON], sizeof found.reason);
        g_hash_table_insert(tasks, g_strdup_printf("%s %ld", fields[NAME], task),
                            g_memdup2(&found, sizeof found));
    }
    return g_steal_pointer(&tasks);
}

bool is_finished(const slurm_task *task) {
    static const char *const ENDS[] = {"COMPLETED", "FAILED",    "CANCELLED",     "TIMEOUT",  "PREEMPTED",
                                       "NODE_FAIL", "BOOT_FAIL", "OUT_OF_MEMORY", "DEADLINE", NULL};
    return word_index(task->state, ENDS) >= 0;
}

static bool mentions(const char *message, const char *const *phrases) {
    for (; *phrases; phrases++)
        if (strstr(message, *phrases))
            return true;
    return false;
}

static bool is_in_held_state(const slurm_task *task) {
    static const char *const STATES[] = {"REQUEUE_HOLD", "SPECIAL_EXIT", "RESV_DEL_HOLD", NULL};
    return word_index(task->state, STATES) >= 0;
}

bool is_waiting(const slurm_task *task) {
    static const char *const STATES[] = {"PENDING", "REQUEUED", "REQUEUE_FED", NULL};
    return word_index(task->state, STATES) >= 0 || is_in_held_state(task);
}

bool is_held(const slurm_task *task) {
    static const char *const REASONS[] = {
        "Partition",      "Held",    "held",       "MaxWall",        "PerJob",
        "MaxMemPerLimit", "Invalid", "NotAllowed", "BadConstraints", NULL};
    return is_in_held_state(task) || (is_waiting(task) && mentions(task->reason, REASONS));
}

/* From "MM:SS", "HH:MM:SS" or "D-HH:MM:SS". Infinite for a word. */
static double minutes_in(const char *text) {
    static const double WORTH[] = {1.0 / 60, 1, 60, 1440};
    g_auto(GStrv) parts = g_strsplit_set(text, "-:", G_N_ELEMENTS(WORTH));
    double minutes = 0;
    for (guint k = 0, count = g_strv_length(parts); k < count; k++)
        minutes += WORTH[k] * g_ascii_strtod(parts[count - 1 - k], NULL);
    return minutes >= 1 ? floor(minutes) : (double)INFINITY;
}

bool slurm_ask_limits(const slurm *s, slurm_limits *limits, kerato_error *error) {
    g_autofree char *settings = command(s, (const char *const[]){"scontrol", "show", "config", NULL}, error);
    g_autofree char *partitions =
        settings
            ? command(s, (const char *const[]){"sinfo", "--noheader", "--all", "--format=%P %l", NULL}, error)
            : NULL;
    if (!partitions)
        return false;
    const char *line = strstr(settings, "\nMaxArraySize"), *value = line ? strchr(line, '=') : NULL;
    *limits = (slurm_limits){value ? (int)CLAMP(strtol(value + 1, NULL, 10), 0, 100000) : 0, INFINITY};
    g_auto(GStrv) words = g_strsplit_set(partitions, " \n", -1),
                  wanted = g_strsplit(s->config->partition, ",", -1);
    for (char **word = words; word[0] && word[1]; word += 2) {
        bool usual = g_str_has_suffix(*word, "*");
        if (*wanted ? g_strv_contains((const char *const *)wanted, g_strdelimit(*word, "*", '\0')) : usual)
            limits->minutes = fmin(limits->minutes, minutes_in(word[1]));
    }
    return limits->array_size > 0 ||
           fail(error, KERATO_INVALID, "this cluster allows no job arrays: its MaxArraySize is 0");
}

/* By the texts of slurm_errno.c. */
static slurm_answer answer_in(const kerato_error *error) {
    static const char *const MANY[] = {"MaxSubmit", "GrpSubmit", "temporarily", "Invalid job array", NULL};
    static const char *const LARGE[] = {"Memory specification", "node configuration is not available", NULL};
    static const char *const SILENT[] = {"Unable to contact", "timed out", "Zero Bytes",
                                         "ommunication",      "onnection", NULL};
    if (error->code == KERATO_BUSY || mentions(error->message, MANY))
        return TOO_MANY;
    if (mentions(error->message, LARGE))
        return TOO_LARGE;
    bool refused = strstr(error->message, "submission failed") && !mentions(error->message, SILENT);
    return refused || error->code == KERATO_NOT_FOUND ? REFUSED : UNANSWERED;
}

G_GNUC_PRINTF(2, 3) static void add_argument(GPtrArray *arguments, const char *format, ...) {
    va_list values;
    va_start(values, format);
    g_ptr_array_add(arguments, g_strdup_vprintf(format, values));
    va_end(values);
}

static void append_command(GString *script, work_kind kind, double checkpoint_seconds) {
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    add_work_arguments(builder, kind, "$SLURM_ARRAY_TASK_ID", checkpoint_seconds);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    g_autofree char *line = g_strjoinv(" ", words);
    g_string_append_printf(script, "exec \"$1\" %s \"$2\" ;;\n", line);
}

/* Its arguments are the program and its flag for the threads. The working folder is the batch's. `exec` lets
 * Slurm's SIGTERM reach the solver, which then writes a checkpoint. */
static GString *script_for(const slurm_array *array, double checkpoint_seconds) {
    GString *script = g_string_new("#!/bin/sh\n"
                                   "export OPENBLAS_NUM_THREADS=1 GOMP_SPINCOUNT=30000\n"
                                   "case $SLURM_ARRAY_TASK_ID in\n");
    for (int task = 1; task < array->tasks; task++)
        if (array->kinds[task] != array->kinds[0]) {
            g_string_append_printf(script, "%d) ", task);
            append_command(script, array->kinds[task], checkpoint_seconds);
        }
    append_command(g_string_append(script, "*) "), array->kinds[0], checkpoint_seconds);
    return g_string_append(script, "esac\n");
}

slurm_answer slurm_submit(const slurm *s, const slurm_array *array, kerato_error *error) {
    const config *c = s->config;
    g_autofree char *script = g_build_filename(array->folder, "task.sh", NULL);
    g_autoptr(GString) lines = script_for(array, c->checkpoint_seconds);
    if (!publish_file(script, lines->str, lines->len, VISIBLE, error))
        return REFUSED;
    g_autoptr(GPtrArray) arguments = g_ptr_array_new_with_free_func(g_free);
    static const char *const FIXED[] = {"sbatch",     "--requeue",           "--nodes=1",
                                        "--ntasks=1", "--output=%a/run.log", "--open-mode=append"};
    for (size_t k = 0; k < G_N_ELEMENTS(FIXED); k++)
        add_argument(arguments, "%s", FIXED[k]);
    add_argument(arguments, "--job-name=%s", array->name);
    add_argument(arguments, "--chdir=%s", array->folder);
    add_argument(arguments, "--array=0-%d", array->tasks - 1);
    add_argument(arguments, "--time=%d", array->minutes);
    add_argument(arguments, "--mem=%dM", array->megabytes);
    add_argument(arguments, "--cpus-per-task=%.0f", c->cpus);
    add_argument(arguments, "--nice=%d", array->nice);
    if (*c->partition)
        add_argument(arguments, "--partition=%s", c->partition);
    if (*c->account)
        add_argument(arguments, "--account=%s", c->account);
    add_argument(arguments, "%s", script);
    add_argument(arguments, "%s", *c->solver ? c->solver : array->program);
    add_argument(arguments, "--threads=%.0f", c->cpus);
    g_ptr_array_add(arguments, NULL);
    g_autofree char *text = command(s, (const char *const *)arguments->pdata, error);
    return text ? SUBMITTED : answer_in(error);
}

bool slurm_cancel(const slurm *s, const GPtrArray *tasks, kerato_error *error) {
    g_autofree const char **arguments = g_new0(const char *, tasks->len + 3);
    arguments[0] = "scancel";
    arguments[1] = "--quiet";
    memcpy((void *)(arguments + 2), tasks->pdata, tasks->len * sizeof *arguments);
    g_autofree char *text = command(s, arguments, error);
    return text;
}
