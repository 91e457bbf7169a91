#include "io/import/xml.h"

#include "core/base/text.h"

const char *attribute_text(attributes all, const char *name) {
    int index = word_index(name, all.names);
    return index >= 0 ? all.values[index] : "";
}

double attribute_number(attributes all, const char *name, double otherwise) {
    double value = 0;
    return parse_number(attribute_text(all, name), &value) ? value : otherwise;
}

typedef struct {
    xml_reader reader;
    void *context;
    GString *text;
    kerato_error *error;
    bool stopped; /* by the reader */
} xml_state;

static const char *local_name(const char *element) {
    const char *colon = strchr(element, ':');
    return colon ? colon + 1 : element;
}

static void stop_reading(xml_state *state, GError **stop) {
    state->stopped = true;
    g_set_error_literal(stop, G_MARKUP_ERROR, G_MARKUP_ERROR_INVALID_CONTENT, "stopped");
}

static void on_start(G_GNUC_UNUSED GMarkupParseContext *parser, const char *element, const char **names,
                     const char **values, void *data, GError **stop) {
    xml_state *state = data;
    g_string_truncate(state->text, 0);
    if (!state->reader.open(state->context, local_name(element), (attributes){names, values}, state->error))
        stop_reading(state, stop);
}

static void on_text(G_GNUC_UNUSED GMarkupParseContext *parser, const char *text, gsize size, void *data,
                    G_GNUC_UNUSED GError **stop) {
    g_string_append_len(((xml_state *)data)->text, text, (gssize)size);
}

static void on_end(G_GNUC_UNUSED GMarkupParseContext *parser, const char *element, void *data,
                   GError **stop) {
    xml_state *state = data;
    if (!state->reader.close(state->context, local_name(element), state->text->str, state->error))
        stop_reading(state, stop);
    g_string_truncate(state->text, 0);
}

bool read_xml(const char *text, xml_reader reader, void *context, kerato_error *error) {
    static const GMarkupParser PARSER = {.start_element = on_start, .end_element = on_end, .text = on_text};
    g_autoptr(GString) content = g_string_new(NULL);
    xml_state state = {reader, context, content, error, false};
    g_autoptr(GMarkupParseContext) parser = g_markup_parse_context_new(&PARSER, 0, &state, NULL);
    g_autoptr(GError) problem = NULL;
    if (g_markup_parse_context_parse(parser, text, -1, &problem) &&
        g_markup_parse_context_end_parse(parser, &problem))
        return true;
    if (!state.stopped)
        fail(error, KERATO_INVALID, "the XML is damaged or cut short: %.300s", problem->message);
    return false;
}
