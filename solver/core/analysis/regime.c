#include "core/analysis/regime.h"

#include "core/base/text.h"

const char *const REGIME_NAMES[REGIMES + 1] = {[REGIME_STEADY] = "steady",
                                               [REGIME_TURNING] = "turning",
                                               [REGIME_OSCILLATING] = "oscillating",
                                               [REGIME_IRREGULAR] = "irregular",
                                               [REGIME_STOP_AND_GO] = "stop_and_go",
                                               [REGIME_STALLED] = "stalled",
                                               [REGIME_STATIONARY] = "stationary",
                                               [REGIME_FRAGMENTED] = "fragmented",
                                               [REGIME_UNDETERMINED] = "undetermined"};

regime_kind regime_of(const json_t *summary) {
    int found = word_index(string_at(summary, "regime"), REGIME_NAMES);
    return found >= 0 ? (regime_kind)found : REGIME_UNDETERMINED;
}
