/* With a length L and a traction T, a force is T L² and the sheet's stress T L. A sheet of modulus G and
 * thickness h is then displaced by T L² / (G h). */
#include "core/spec/units.h"

const char *const DIMENSION_NAMES[DIMENSION_KINDS] = {
    "plain", "length", "time",   "speed",        "area",   "frequency",        "turning",   "traction",
    "force", "stress", "dipole", "displacement", "energy", "gel_displacement", "gel_energy"};

units_spec units_of(const json_t *filled) {
    const json_t *given = json_object_get(filled, "units");
    double minutes = number_at(given, "minutes"), nu = number_at(json_object_get(filled, "substrate"), "nu");
    double shear_modulus = 1000 * number_at(given, "young_kpa") / (2 * (1 + nu));
    const json_t *gel = json_object_get(given, "gel");
    double length = number_at(given, "micrometres"), gel_nu = number_at(gel, "nu");
    return (units_spec){.micrometres = length,
                        .gel = {1000 * number_at(gel, "young_kpa") / (2 * (1 + gel_nu)) * length,
                                number_at(gel, "thickness_um") / length, gel_nu},
                        .seconds = minutes > 0 ? 60 * minutes : number_at(given, "seconds"),
                        .in_minutes = minutes > 0,
                        .pascals = number_at(given, "traction_pa"),
                        .modulus = shear_modulus * number_at(given, "thickness_um")};
}

typedef struct {
    int length, time, traction, modulus; /* the powers */
    double prefix;                       /* from Pa and µm to the symbol's unit */
    const char *symbol, *ascii, *in_minutes, *ascii_in_minutes;
} unit_row;

static const unit_row UNITS[] = {
    [PLAIN] = {0, 0, 0, 0, 1, "", "1", NULL, NULL},
    [LENGTH] = {1, 0, 0, 0, 1, "µm", "um", NULL, NULL},
    [TIME] = {0, 1, 0, 0, 1, "s", "s", "min", "min"},
    [SPEED] = {1, -1, 0, 0, 1, "µm/s", "um/s", "µm/min", "um/min"},
    [AREA] = {2, 0, 0, 0, 1, "µm²", "um2", NULL, NULL},
    [FREQUENCY] = {0, -1, 0, 0, 1, "1/s", "Hz", "1/min", "1/min"},
    [TURNING] = {0, -1, 0, 0, 1, "°/s", "degree/s", "°/min", "degree/min"},
    [TRACTION] = {0, 0, 1, 0, 1, "Pa", "Pa", NULL, NULL},
    [FORCE] = {2, 0, 1, 0, 1e-3, "nN", "nN", NULL, NULL},
    [SHEET_STRESS] = {1, 0, 1, 0, 1e-3, "mN/m", "mN/m", NULL, NULL},
    [DIPOLE] = {3, 0, 1, 0, 1e-3, "nN·µm", "nN um", NULL, NULL},
    [DISPLACEMENT] = {2, 0, 1, -1, 1, "µm", "um", NULL, NULL},
    [ENERGY] = {4, 0, 2, -1, 1e-3, "fJ", "fJ", NULL, NULL},
    [GEL_DISPLACEMENT] = {2, 0, 1, -1, 1, "µm", "um", NULL, NULL},
    [GEL_ENERGY] = {4, 0, 2, -1, 1e-3, "fJ", "fJ", NULL, NULL},
};

static bool is_known(const units_spec *units, const unit_row *row) {
    return (!row->length || units->micrometres > 0) && (!row->time || units->seconds > 0) &&
           (!row->traction || units->pascals > 0) && (!row->modulus || units->modulus > 0);
}

quantity quantity_with(const units_spec *given, const char *name, dimension kind) {
    units_spec own = *given;
    own.modulus = kind >= GEL_DISPLACEMENT ? given->gel.modulus : given->modulus;
    const units_spec *units = &own;
    const unit_row *row = is_known(units, &UNITS[kind]) ? &UNITS[kind] : &UNITS[PLAIN];
    bool minutes = units->in_minutes && row->time;
    double factor = pow(units->micrometres, row->length) *
                    pow(units->seconds / (minutes ? 60 : 1), row->time) * pow(units->pascals, row->traction) *
                    pow(units->modulus, row->modulus) * row->prefix;
    quantity q = {factor, minutes ? row->in_minutes : row->symbol,
                  minutes ? row->ascii_in_minutes : row->ascii, ""};
    if (*q.symbol)
        g_snprintf(q.label, sizeof q.label, "%s (%s)", name, q.symbol);
    else
        g_snprintf(q.label, sizeof q.label, "%s%s", name, kind == DISPLACEMENT ? " (relative)" : "");
    return q;
}
