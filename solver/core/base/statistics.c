#include "core/base/statistics.h"

enum { DIGITS = 7 };

void moments_add(moments *m, double value) {
    if (!isfinite(value))
        return;
    double step = value - m->mean;
    m->count++;
    m->mean += step / m->count;
    m->squares += step * (value - m->mean);
}

double mean_of(const moments *m) {
    return m->count > 0 ? m->mean : (double)NAN;
}

double deviation_of(const moments *m) {
    return m->count > 1 ? sqrt(m->squares / (m->count - 1)) : (double)NAN;
}

/* ∫ cos^power from 0 to `angle`, by Simpson's rule. */
static double cosine_integral(double power, double angle) {
    enum { PARTS = 64 };
    double sum = 1 + pow(cos(angle), power);
    for (int k = 1; k < PARTS; k++)
        sum += (k % 2 ? 4 : 2) * pow(cos(angle * k / PARTS), power);
    return sum * angle / (3 * PARTS);
}

/* With t = √ν tan θ, the density is cos^(ν-1) θ. Its integral is concave, so Newton's method climbs safely
 * from the normal distribution's limit. With many degrees of freedom, Fisher's expansion about that limit is
 * as exact. */
double student_limit(double freedom) {
    const double Z = 1.959963985;
    if (freedom > 40)
        return Z + 2.37227123 / freedom + 2.82249861 / pow(freedom, 2) + 2.55585 / pow(freedom, 3);
    double whole = sqrt(M_PI) / 2 * tgamma(freedom / 2) / tgamma((freedom + 1) / 2),
           angle = atan(Z / sqrt(freedom));
    for (int round = 0; round < 6; round++)
        angle += (0.95 * whole - cosine_integral(freedom - 1, angle)) / pow(cos(angle), freedom - 1);
    return sqrt(freedom) * tan(angle);
}

double margin_of(const moments *m) {
    return m->count > 1 ? student_limit(m->count - 1) * deviation_of(m) / sqrt(m->count) : (double)NAN;
}

double margin_between(const moments *a, const moments *b) {
    double one = pow(deviation_of(a), 2) / a->count, other = pow(deviation_of(b), 2) / b->count,
           both = one + other;
    if (!(both > 0))
        return both;
    return sqrt(both) *
           student_limit(both * both / (one * one / (a->count - 1) + other * other / (b->count - 1)));
}

json_t *moments_json(const moments *m) {
    double mean = mean_of(m), margin = margin_of(m);
    return json_pack("{si so so so so}", "n", m->count, "mean", json_rounded(mean, DIGITS), "sd",
                     json_rounded(deviation_of(m), DIGITS), "low", json_rounded(mean - margin, DIGITS),
                     "high", json_rounded(mean + margin, DIGITS));
}
