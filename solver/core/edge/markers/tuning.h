/* The tuned numbers of the markers that hold at every spacing. Those that follow the spacing are in
 * core/spec/resolution.c. After changing one, run `./run bench accuracy solver cuts`. */
#pragma once

#include "core/spec/problem.h"

/* The length of a step */

/* Short enough for any start. The steps grow threefold from it. */
static const double FIRST_STEP = 1e-3;

/* Relative to the time, below which a step is lost in round-off and has collapsed. */
static const double SHORTEST_STEP = 1e-11;

/* Under a user's law, a run has collapsed too once it has taken so many steps, at the default spacing. The
 * paper's wildest gait takes a thousand in a unit of time. */
static const double SPARE_STEPS = 20000, MOST_STEPS_PER_TIME = 50000;

/* Noise is followed by so many steps in its time, and the markers are no farther apart than they would be for
 * a feature of its length over this. */
static const double STEPS_IN_NOISE = 3, NOISE_FEATURES = 1.5;

/* The next step is this share of the one that the last error would allow. */
static const double SAFETY = 0.8;

/* The error's estimate holds only near the last step, so the next differs from it by at most these factors.
 */
static const double MOST_GROWTH = 3, MOST_SHRINKING = 0.25;

/* By these a step is shortened that ended tangled, or too deep in a wall. */
static const double TOWARD_A_CUT = 0.4, TOWARD_A_WALL = 0.5;

/* The corrections for walls hold only a little way beyond them. */
static const double DEEPEST_IN_WALL = 0.05;

/* A cyclic stretch is followed in at least this many steps, or a step could pass over a whole period. */
enum { STEPS_IN_CYCLE = 12 };

/* A swing begins where the gain of p is nearly 1, with a period of some five times the root of the lag. At
 * first it is too small for the error's estimate to see. So above this gain, a step is at most so many such
 * roots. */
static const double SWING_GAIN = 0.95, SWING_STEP = 0.3;

/* One marker at a corner may err this many times as much as the edge as a whole. */
static const double LONE_ERROR = 10;

/* An error in p counts as the shift of the edge that it would make in this time. */
static const double POLARIZATION_TIME = 0.03;

/* A height must stay well within the radius of curvature, where neighbouring normals meet. */
static const double MOST_BENDING = 0.6;

/* Nor may a gap between markers change by more than this share of itself, in length or in direction. */
static const double MOST_STRAIN = 0.75;

/* Bodies are seen this far beyond the contact range. */
static const double LOOKOUT = 0.6;

/* The strides of a colony */

/* Fewer cells gain too little from steps of their own. */
enum { FEWEST_TO_STRIDE = 4 };

/* How far the error of a cell's surroundings may move its edge in a stride, in the tolerances of a step. That
 * adds about as much error to a path as the default spacing has. A
 * stride that errs STRIDE_SLACK times as much still stands, and shortens the next. */
static const double COUPLING_TOLERANCES = 10, STRIDE_SLACK = 3;

/* ∂V/∂z is taken to be at least this, whatever the law. */
static const double LEAST_RESPONSE = 1;

/* Two edges may close so much faster than their centroids; and no marker is expected to be faster than this,
 * as seen from its centroid. */
static const double SPARE_CLOSING = 1.5, FASTEST_EXPECTED = 3;

/* These bound a stride's memory and its waste. Past either, all cells take one step together. */
enum { MOST_STEPS_IN_STRIDE = 300, MOST_STRIDE_TRIES = 3 };

/* The drifts and the Jacobian */

/* How far each drift is drawn toward the centroid's velocity, where the edge is too straight to fix it. */
static const double CENTROID_WEIGHT = 0.001;

/* The drift is the translation that best explains V over a stretch that turns by about this much each way. In
 * short steps a horn is changing fast, and the drifts follow it more closely. */
static const double DRIFT_TURN = 1.0, DRIFT_TURN_IN_SHORT_STEPS = 0.65;

/* A drift that differs from the centroid's velocity by less than this share is mostly noise. Following it
 * would stretch the markers at a steady horn, and so make more noise. */
static const double DRIFT_NOISE = 0.03;

/* In a step shorter than this share of the lag, the polarization is not stiff. */
static const double EXPLICIT_LAGS = 0.1;

/* Only a longer step than this gains from choosing its drifts twice. */
static const double SETTLING_STEP = 0.02;

/* A gap between two cells closes from both sides. */
static const double MUTUAL_YIELDING = 1.5;

/* With this, the damping of zigzags is that of fifth-order upwind differences. */
static const double UPWIND_DIVISOR = 60;

/* Where the markers lie */

/* No tip is resolved that tension alone would pull back faster than this, nor need one be wider than
 * WIDEST_TIP. */
static const double FASTEST_TIP = 30, WIDEST_TIP = 0.01;

/* Markers stay where they are until one gap is this far off, as a share, or their count is. */
static const double SPACING_SLACK = 0.04, COUNT_SLACK = 0.04;

/* A narrower neck is about to be cut, and gets no more markers than one of this width. */
static const double NARROWEST_NECK = 0.05;

/* A finer tip of a needle gets no more markers than one of this radius. */
static const double FINEST_NEEDLE = 0.05;

/* Near another body the spacing is the longest times CONTACT_SPACING + CONTACT_SPACING_GROWTH · gap, so that
 * no corner of that body fits between two markers. */
static const double CONTACT_SPACING = 0.02, CONTACT_SPACING_GROWTH = 1.5;

/* Two chords that meet at a sharper angle than this cosine's are no smooth curve. */
static const double KINK_COSINE = 0.5;

/* An outline is rough if its markers could follow more turning than this, in radians, and 1 for each unit of
 * length. */
static const double ROUGH_TURNING = 120;

/* A step of this many takes seconds. */
enum { MOST_MARKERS = 40000 };

/* Each repair rounds a flaw off twice as widely. After this many it would change the cell's shape. */
enum { MOST_REPAIRS = 6 };

/* What is stored */

/* A stored outline's sides are no longer than this, and turn by no more, in radians. */
static const double DRAWN_LENGTH = 0.12, DRAWN_TURN = 0.06;

/* Where a stored outline had to be cut, its corners get this radius, and smaller pieces than this area go. */
static const double DRAWN_CORNER = 0.002, DRAWN_SPECK = 1e-5;

/* In a step longer than this, the track's strain energy is interpolated between the step's ends. */
static const double LONG_STEP = 2.5 / ROWS_PER_TIME;
