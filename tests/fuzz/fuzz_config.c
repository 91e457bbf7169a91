/* Any bytes give an error in UTF-8, or settings whose limits print and read back the same. */
#include "config/config.h"
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_auto(config) settings = {0}, again = {0};
    kerato_error error;
    config_init(&settings, "/");
    config_init(&again, "/");
    if (!config_parse(&settings, (const char *)data, size, &error)) {
        PROPERTY(*error.message && g_utf8_validate(error.message, -1, NULL));
        return 0;
    }
    g_autofree char *text = config_text(&settings);
    PROPERTY(config_parse(&again, text, strlen(text), NULL));
    g_autoptr(json_t) limits = config_limits(&settings), same = config_limits(&again);
    PROPERTY(json_equal(limits, same));
    return 0;
}
