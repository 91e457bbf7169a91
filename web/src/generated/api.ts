/** Made by ./run docs references. */
export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

export interface components {
    schemas: {
        /**
         * Kerato job
         * @description One simulation. Every field is optional. Lengths, times and stresses are in model units.
         */
        Spec: {
            /**
             * Spec version
             * @description The version of this format.
             * @default 1
             */
            version: number;
            /**
             * Name
             * @description Any text that helps you find the job.
             * @default
             */
            name: string;
            /**
             * Tags
             * @description Labels by which job lists can be filtered.
             * @default []
             */
            tags: string[];
            /**
             * Preset
             * @description A named spec that the other fields override.
             * @default null
             */
            preset: string | null;
            /**
             * Model
             * @description The coefficients of the equations.
             * @default {}
             */
            model: {
                /**
                 * Protrusion speed β
                 * @description The edge speed that a saturated stress adds or takes away.
                 * @default 2.5
                 */
                beta: number;
                /**
                 * Actin flow rate γ
                 * @description The inward actin speed for each unit of distance from the centroid.
                 * @default 0.8
                 */
                gamma: number;
                /**
                 * Traction coefficient K
                 * @description The force on the substrate for each unit of area and of distance from the centroid.
                 * @default 3
                 */
                K: number;
                /**
                 * Polarization e
                 * @description How much motion strengthens flow and traction along its own direction.
                 * @default 1.5
                 */
                e: number;
                /**
                 * Area penalty Λ
                 * @description The edge speed that restores the initial area, for each unit of relative loss.
                 * @default 20
                 */
                Lambda: number;
                /**
                 * Half-saturation stress σ0
                 * @description The normal stress at which the response is half of β. The paper gives no value.
                 * @default 1
                 */
                sigma0: number;
                /**
                 * Edge tension
                 * @description Slows the edge in proportion to its curvature. Kerato's addition: with 0, the grid alone rounds the corners.
                 * @default 0.05
                 */
                edge_tension: number;
                /**
                 * Polarization lag
                 * @description The time in which the polarization follows the centroid velocity. Kerato's addition: with 0, the time step sets the lag.
                 * @default 0.02
                 */
                polarization_lag: number;
                /**
                 * Contact range
                 * @description The gap below which an edge yields to another cell or an obstacle. Kerato's addition.
                 */
                contact_range?: number;
            };
            /**
             * Laws
             * @description Formulas of your own, in place of the paper's. Kerato's addition. null for the paper's.
             */
            laws?: {
                /**
                 * Protrusion
                 * @description The edge's response, in place of beta * z / (sigma0 + abs(z)). null for that.
                 */
                protrusion?: string | null;
                /**
                 * Traction
                 * @description A whole cell's traction coefficient, in place of K. null for that.
                 */
                traction?: string | null;
            } | null;
            /**
             * Parameters
             * @description Up to 16 numbers that you name, for your laws. null takes away one of the preset's.
             */
            parameters?: {
                [key: string]: number | null;
            };
            /**
             * Noise
             * @description A smooth random field in the edge's speed, which makes a cell wander. Kerato's addition. null for none.
             */
            noise?: {
                /**
                 * Amplitude
                 * @description The standard deviation of what it adds to the edge's speed.
                 * @default 0.1
                 */
                amplitude: number;
                /**
                 * Length
                 * @description The distance over which its correlation falls to 1/e.
                 * @default 3
                 */
                length: number;
                /**
                 * Time
                 * @description The time in which its correlation falls to 1/e.
                 * @default 2
                 */
                time: number;
                /**
                 * Seed
                 * @description The same seed gives the same noise. Each cell has its own.
                 * @default 0
                 */
                seed: number;
            } | null;
            /**
             * Cell
             * @description The lamellipodium at t = 0. A cell that names a shape replaces the preset's cell.
             * @default {}
             */
            cell: {
                /**
                 * Shape
                 * @description The kind of outline.
                 * @default annulus
                 * @enum {string}
                 */
                shape: "annulus" | "disc" | "ellipse" | "polygon";
                /**
                 * Outer radius
                 * @description The radius of the outer edge.
                 * @default 3.5
                 */
                outer_radius: number;
                /**
                 * Inner radius
                 * @description The radius of the hole.
                 * @default 2
                 */
                inner_radius: number;
                /**
                 * Notch
                 * @description A dent in the rear of the outer edge, of depth·exp(-(θ/width)²) at the angle θ from the rear. null for none.
                 * @default {}
                 */
                notch: {
                    /**
                     * Depth
                     * @description How far the outer edge is moved in.
                     * @default 0.8
                     */
                    depth: number;
                    /**
                     * Width
                     * @description The angle at which the dent has fallen to 1/e of its depth.
                     * @default 0.4
                     */
                    width: number;
                    /**
                     * Skew
                     * @description Widens the dent by this share on the cell's left and narrows it on the right. It breaks the mirror symmetry.
                     * @default 0
                     */
                    skew: number;
                } | null;
                /**
                 * Radius
                 * @description The radius of the disc.
                 * @default 2.9
                 */
                radius: number;
                /**
                 * Radii
                 * @description The half-axes along x and y.
                 * @default [
                 *       2,
                 *       4.2
                 *     ]
                 */
                radii: [
                    number,
                    number
                ];
                /**
                 * Points
                 * @description The corners [x, y] of the outer edge, in either winding. A polygon needs them.
                 */
                points?: [
                    number,
                    number
                ][];
                /**
                 * Holes
                 * @description A list of points for each hole.
                 * @default []
                 */
                holes: [
                    number,
                    number
                ][][];
                /**
                 * Centre
                 * @description Moves the shape by this much, after turning it.
                 * @default [
                 *       0,
                 *       0
                 *     ]
                 */
                center: [
                    number,
                    number
                ];
                /**
                 * Angle
                 * @description Turns the shape counter-clockwise about the origin. At 0 the notch faces -x.
                 * @default 0
                 */
                angle: number;
            };
            /**
             * Cells
             * @description Several cells on one sheet, in place of cell. Each entry is laid over cell, as a spec is over its preset. null for the one cell alone.
             */
            cells?: {
                /**
                 * Shape
                 * @description The kind of outline.
                 * @default annulus
                 * @enum {string}
                 */
                shape: "annulus" | "disc" | "ellipse" | "polygon";
                /**
                 * Outer radius
                 * @description The radius of the outer edge.
                 * @default 3.5
                 */
                outer_radius: number;
                /**
                 * Inner radius
                 * @description The radius of the hole.
                 * @default 2
                 */
                inner_radius: number;
                /**
                 * Notch
                 * @description A dent in the rear of the outer edge, of depth·exp(-(θ/width)²) at the angle θ from the rear. null for none.
                 * @default {}
                 */
                notch: {
                    /**
                     * Depth
                     * @description How far the outer edge is moved in.
                     * @default 0.8
                     */
                    depth: number;
                    /**
                     * Width
                     * @description The angle at which the dent has fallen to 1/e of its depth.
                     * @default 0.4
                     */
                    width: number;
                    /**
                     * Skew
                     * @description Widens the dent by this share on the cell's left and narrows it on the right. It breaks the mirror symmetry.
                     * @default 0
                     */
                    skew: number;
                } | null;
                /**
                 * Radius
                 * @description The radius of the disc.
                 * @default 2.9
                 */
                radius: number;
                /**
                 * Radii
                 * @description The half-axes along x and y.
                 * @default [
                 *       2,
                 *       4.2
                 *     ]
                 */
                radii: [
                    number,
                    number
                ];
                /**
                 * Points
                 * @description The corners [x, y] of the outer edge, in either winding. A polygon needs them.
                 */
                points?: [
                    number,
                    number
                ][];
                /**
                 * Holes
                 * @description A list of points for each hole.
                 * @default []
                 */
                holes: [
                    number,
                    number
                ][][];
                /**
                 * Centre
                 * @description Moves the shape by this much, after turning it.
                 * @default [
                 *       0,
                 *       0
                 *     ]
                 */
                center: [
                    number,
                    number
                ];
                /**
                 * Angle
                 * @description Turns the shape counter-clockwise about the origin. At 0 the notch faces -x.
                 * @default 0
                 */
                angle: number;
                /**
                 * Parameters
                 * @description Values that this cell has in place of those in parameters.
                 */
                parameters?: {
                    [key: string]: number | null;
                };
                /**
                 * Model
                 * @description Coefficients that this cell has in place of those in model.
                 */
                model?: {
                    /**
                     * Protrusion speed β
                     * @description The edge speed that a saturated stress adds or takes away.
                     * @default 2.5
                     */
                    beta: number;
                    /**
                     * Actin flow rate γ
                     * @description The inward actin speed for each unit of distance from the centroid.
                     * @default 0.8
                     */
                    gamma: number;
                    /**
                     * Traction coefficient K
                     * @description The force on the substrate for each unit of area and of distance from the centroid.
                     * @default 3
                     */
                    K: number;
                    /**
                     * Polarization e
                     * @description How much motion strengthens flow and traction along its own direction.
                     * @default 1.5
                     */
                    e: number;
                    /**
                     * Area penalty Λ
                     * @description The edge speed that restores the initial area, for each unit of relative loss.
                     * @default 20
                     */
                    Lambda: number;
                    /**
                     * Half-saturation stress σ0
                     * @description The normal stress at which the response is half of β. The paper gives no value.
                     * @default 1
                     */
                    sigma0: number;
                    /**
                     * Edge tension
                     * @description Slows the edge in proportion to its curvature. Kerato's addition: with 0, the grid alone rounds the corners.
                     * @default 0.05
                     */
                    edge_tension: number;
                    /**
                     * Polarization lag
                     * @description The time in which the polarization follows the centroid velocity. Kerato's addition: with 0, the time step sets the lag.
                     * @default 0.02
                     */
                    polarization_lag: number;
                    /**
                     * Contact range
                     * @description The gap below which an edge yields to another cell or an obstacle. Kerato's addition.
                     */
                    contact_range?: number;
                };
            }[] | null;
            /**
             * Scatter
             * @description Adds copies of cell at random places, clear of the other cells, the obstacles and the walls. The filled-in spec lists them in cells, and has null here.
             */
            scatter?: {
                /**
                 * Count
                 * @description How many cells to add.
                 * @default 10
                 */
                count: number;
                /**
                 * Seed
                 * @description The same seed gives the same places.
                 * @default 0
                 */
                seed: number;
                /**
                 * x range
                 * @description Where the centres may lie. Left out, it is the box or the islands, or else a square with room for all.
                 */
                x?: [
                    number,
                    number
                ];
                /**
                 * y range
                 * @description The same for y.
                 */
                y?: [
                    number,
                    number
                ];
                /**
                 * Angle
                 * @description The angle of every cell. Left out, each has a random one.
                 */
                angle?: number;
            } | null;
            /**
             * Substrate
             * @description The elastic sheet.
             * @default {}
             */
            substrate: {
                /**
                 * Poisson's ratio ν
                 * @description λ / (2 (λ + μ)).
                 * @default 0.25
                 */
                nu: number;
                /**
                 * Shear modulus μ
                 * @description Multiplies the whole sheet's modulus. It changes the motion only under a law that uses mu or strain.
                 */
                mu?: number;
                /**
                 * Box
                 * @description The sides of the sheet. null for an unbounded sheet.
                 * @default null
                 */
                box: {
                    /**
                     * x range
                     * @description The left and right sides.
                     * @default [
                     *       -8,
                     *       32
                     *     ]
                     */
                    x: [
                        number,
                        number
                    ];
                    /**
                     * y range
                     * @description The bottom and top sides.
                     * @default [
                     *       -12,
                     *       12
                     *     ]
                     */
                    y: [
                        number,
                        number
                    ];
                    /**
                     * Left side
                     * @description The side at the lower x: clamped, or free of traction.
                     * @default rigid
                     * @enum {string}
                     */
                    left: "rigid" | "free";
                    /**
                     * Right side
                     * @description The side at the higher x: clamped, or free of traction.
                     * @default rigid
                     * @enum {string}
                     */
                    right: "rigid" | "free";
                    /**
                     * Bottom side
                     * @description The side at the lower y: clamped, or free of traction.
                     * @default rigid
                     * @enum {string}
                     */
                    bottom: "rigid" | "free";
                    /**
                     * Top side
                     * @description The side at the higher y: clamped, or free of traction.
                     * @default rigid
                     * @enum {string}
                     */
                    top: "rigid" | "free";
                } | null;
                /**
                 * Stiffness
                 * @description Where the shear modulus differs from 1. null for a uniform sheet. One that names a pattern replaces the preset's.
                 * @default null
                 */
                stiffness: {
                    /**
                     * Pattern
                     * @description How the stiffness varies.
                     * @default step
                     * @enum {string}
                     */
                    pattern: "step" | "gradient" | "stripes" | "inclusion";
                    /**
                     * Ratio
                     * @description The shear modulus beyond the step or gradient, in the stripes or in the inclusion.
                     * @default 10
                     */
                    ratio: number;
                    /**
                     * Axis
                     * @description The coordinate along which the stiffness changes.
                     * @default x
                     * @enum {string}
                     */
                    axis: "x" | "y";
                    /**
                     * Angle
                     * @description Turns the axis counter-clockwise about the origin. position is then measured along the turned axis.
                     */
                    angle?: number;
                    /**
                     * Position
                     * @description The coordinate at which the step, the gradient or one of the stripes begins.
                     * @default 8
                     */
                    position: number;
                    /**
                     * Length
                     * @description The distance over which the modulus goes linearly from 1 to the ratio.
                     * @default 20
                     */
                    length: number;
                    /**
                     * Period
                     * @description The distance from one stripe to the next.
                     * @default 10
                     */
                    period: number;
                    /**
                     * Width
                     * @description The width of a stripe.
                     * @default 5
                     */
                    width: number;
                    /**
                     * Centre
                     * @description The centre of the inclusion.
                     * @default [
                     *       12,
                     *       0
                     *     ]
                     */
                    center: [
                        number,
                        number
                    ];
                    /**
                     * Radius
                     * @description The radius of the inclusion.
                     * @default 3
                     */
                    radius: number;
                } | null;
                /**
                 * Prestress
                 * @description Sxx, Sxy and Syy of a stretch that is the same all over the sheet. Tension is positive.
                 */
                prestress?: [
                    number,
                    number,
                    number
                ];
            };
            /**
             * Obstacles
             * @description Regions that the cells cannot enter, or cannot leave.
             */
            obstacles?: {
                /**
                 * Shape
                 * @description The kind of outline.
                 * @default disc
                 * @enum {string}
                 */
                shape: "disc" | "rectangle" | "polygon";
                /**
                 * Radius
                 * @description The radius of the disc.
                 * @default 2
                 */
                radius: number;
                /**
                 * Size
                 * @description The lengths along x and y.
                 * @default [
                 *       2,
                 *       10
                 *     ]
                 */
                size: [
                    number,
                    number
                ];
                /**
                 * Points
                 * @description The corners [x, y] of the outer edge, in either winding. A polygon needs them.
                 */
                points?: [
                    number,
                    number
                ][];
                /**
                 * Holes
                 * @description A list of points for each hole.
                 * @default []
                 */
                holes: [
                    number,
                    number
                ][][];
                /**
                 * Centre
                 * @description Moves the shape by this much, after turning it.
                 * @default [
                 *       0,
                 *       0
                 *     ]
                 */
                center: [
                    number,
                    number
                ];
                /**
                 * Angle
                 * @description Turns the shape counter-clockwise about the origin.
                 * @default 0
                 */
                angle: number;
                /**
                 * Inverse
                 * @description Makes it a lane or an island, which no edge can leave. Those that overlap are joined.
                 * @default false
                 */
                inverse: boolean;
            }[];
            /**
             * Needles
             * @description Forces that act on the substrate from outside.
             * @default []
             */
            needles: {
                /**
                 * Position
                 * @description The centre of the disc at the start.
                 * @default [
                 *       -5,
                 *       0
                 *     ]
                 */
                position: [
                    number,
                    number
                ];
                /**
                 * Radius
                 * @description The radius of the disc.
                 * @default 0.5
                 */
                radius: number;
                /**
                 * Force
                 * @description The total force at the start.
                 * @default [
                 *       30,
                 *       0
                 *     ]
                 */
                force: [
                    number,
                    number
                ];
                /**
                 * Start
                 * @description When the force begins.
                 * @default 0
                 */
                start: number;
                /**
                 * End
                 * @description When the force stops. null for never.
                 * @default null
                 */
                end: number | null;
                /**
                 * Ramp
                 * @description The time after the start in which the force rises linearly from zero.
                 * @default 0
                 */
                ramp: number;
                /**
                 * Path
                 * @description Later states of the needle, in order of time. It goes linearly from each to the next, and keeps the last.
                 * @default []
                 */
                path: {
                    /**
                     * Time
                     * @description When the needle has this state. A waypoint needs it.
                     */
                    t: number;
                    /**
                     * Position
                     * @description The centre of the disc. Left out, it stays.
                     */
                    position?: [
                        number,
                        number
                    ];
                    /**
                     * Force
                     * @description The total force. Left out, it stays.
                     */
                    force?: [
                        number,
                        number
                    ];
                }[];
            }[];
            /**
             * Protocol
             * @description Changes at given times, in order: a drug, a wash-out, a stretch.
             */
            protocol?: {
                /**
                 * Time
                 * @description When the change begins. A change needs it.
                 */
                t: number;
                /**
                 * Ramp
                 * @description The time in which the values go linearly to the new ones. 0 is a step.
                 * @default 0
                 */
                ramp: number;
                /**
                 * Set
                 * @description New values by their paths: a coefficient or a parameter of all cells, such as model.K or parameters.E, or of one, such as cells.1.model.K, or substrate.prestress.
                 * @default {}
                 */
                set: {
                    [key: string]: number | Json[] | JsonObject;
                };
                /**
                 * Cycle
                 * @description From now on, adds amplitude·sin(2π (time - t)/period) to the prestress, in place of any earlier cycle. null ends it.
                 */
                cycle?: {
                    /**
                     * Amplitude
                     * @description Sxx, Sxy and Syy.
                     * @default [
                     *       0.3,
                     *       0,
                     *       0
                     *     ]
                     */
                    amplitude: [
                        number,
                        number,
                        number
                    ];
                    /**
                     * Period
                     * @description The time of one cycle.
                     * @default 2
                     */
                    period: number;
                } | null;
            }[];
            /**
             * Numerics
             * @description How the equations are solved.
             * @default {}
             */
            numerics: {
                /**
                 * Spacing
                 * @description The resolution. For a level set it is the distance between nodes. For markers it is nominal: half of it gives twice the markers, and more than 0.16 gives no fewer. Halving it makes a run 4 to 10 times as long.
                 * @default 0.08
                 */
                spacing: number;
                /**
                 * Scheme
                 * @description How the edge is moved. markers is the fastest and most accurate. weno5 and paper are level sets on a grid, and paper is the paper's own. auto picks markers, or weno5 where edge_tension is 0 or elasticity is grid.
                 * @default auto
                 * @enum {string}
                 */
                scheme: "auto" | "markers" | "weno5" | "paper";
                /**
                 * Elasticity solver
                 * @description contour integrates over the outline, and is what auto picks. grid is the paper's finite differences, and needs a box.
                 * @default auto
                 * @enum {string}
                 */
                elasticity: "auto" | "contour" | "grid";
            };
            /**
             * Time
             * @description The span of the run.
             * @default {}
             */
            time: {
                /**
                 * End time
                 * @description When the run stops.
                 * @default 30
                 */
                end: number;
            };
            /**
             * Output
             * @description What the run stores.
             * @default {}
             */
            output: {
                /**
                 * Frame interval
                 * @description The time between stored outlines. It does not change the path of markers. A level set lands a step on each frame, which changes its results very slightly.
                 * @default 0.25
                 */
                frame_interval: number;
            };
            /**
             * Units
             * @description What the model's units stand for. Pictures and exports then use them; the spec, the run folder and the summary stay in model units.
             */
            units?: {
                /**
                 * Length
                 * @description Micrometres in one model length. Left out, lengths stay in model units.
                 */
                micrometres?: number;
                /**
                 * Time
                 * @description Seconds in one model time. Left out, times stay in model units.
                 */
                seconds?: number;
                /**
                 * Time in minutes
                 * @description Minutes in one model time, in place of seconds. Times are then shown in minutes.
                 */
                minutes?: number;
                /**
                 * Traction
                 * @description Pascals in one model unit of traction: your cell's mean traction, divided by the summary's traction over its area. With micrometres, it gives forces in nN.
                 */
                traction_pa?: number;
                /**
                 * Young's modulus
                 * @description Of the sheet, where its relative stiffness is 1. With thickness_um, traction_pa and micrometres, it gives displacement in µm and energy in fJ. It does not change the motion.
                 */
                young_kpa?: number;
                /**
                 * Thickness
                 * @description Of the sheet, which is a thin film that nothing holds from below.
                 */
                thickness_um?: number;
                /**
                 * Gel
                 * @description A gel on glass, in place of that film. Pictures and fields then show the displacement and the energy that the traction would cause on it. It does not change the motion.
                 */
                gel?: {
                    /**
                     * Young's modulus
                     * @description Of the gel.
                     * @default 10
                     */
                    young_kpa: number;
                    /**
                     * Thickness
                     * @description Of the gel.
                     * @default 100
                     */
                    thickness_um: number;
                    /**
                     * Poisson ratio
                     * @description Of the gel.
                     * @default 0.5
                     */
                    nu: number;
                } | null;
            } | null;
            /**
             * Start
             * @description The state of an earlier run, from which this one goes on in place of cell. A branch fills it in.
             */
            start?: {
                /**
                 * Time
                 * @description The clock at the start.
                 * @default 0
                 */
                t: number;
                /**
                 * Reference area
                 * @description The area that the penalty restores. Left out, it is the area of the contours.
                 */
                reference_area?: number;
                /**
                 * Polarization
                 * @description The polarization p.
                 * @default [
                 *       0,
                 *       0
                 *     ]
                 */
                polarization: [
                    number,
                    number
                ];
                /**
                 * Heading
                 * @description The direction of the cell's axis.
                 * @default 0
                 */
                heading: number;
                /**
                 * Since
                 * @description For an extension: when the run that it goes on with began. The summary's window is that of the whole, as far as this run reaches back.
                 */
                since?: number;
                /**
                 * Reach
                 * @description How far the cell has crawled before, which tells a stalled cell from a stationary one.
                 */
                reach?: number;
                /**
                 * Pinch-off
                 * @description The time of an earlier pinch-off, for the summary.
                 */
                pinch_off?: number;
                /**
                 * Contours
                 * @description A list of points for each piece and each hole.
                 */
                contours: [
                    number,
                    number
                ][][];
                /**
                 * Cells
                 * @description For a spec with cells: the state of each, in order.
                 */
                cells?: {
                    /**
                     * Contours
                     * @description How many of the contours are this cell's, after those of the cells before it. 0 for a cell that has vanished.
                     * @default 1
                     */
                    contours: number;
                    /**
                     * Centroid
                     * @description Where a cell that has vanished was last seen.
                     */
                    centroid?: [
                        number,
                        number
                    ];
                    /**
                     * Reference area
                     * @description The area that the penalty restores. Left out, it is the area of the contours.
                     */
                    reference_area?: number;
                    /**
                     * Polarization
                     * @description The polarization p.
                     * @default [
                     *       0,
                     *       0
                     *     ]
                     */
                    polarization: [
                        number,
                        number
                    ];
                    /**
                     * Heading
                     * @description The direction of the cell's axis.
                     * @default 0
                     */
                    heading: number;
                    /**
                     * Reach
                     * @description How far the cell has crawled before, which tells a stalled cell from a stationary one.
                     */
                    reach?: number;
                    /**
                     * Pinch-off
                     * @description The time of an earlier pinch-off, for the summary.
                     */
                    pinch_off?: number;
                }[];
            } | null;
        };
        Pair: [
            number,
            number
        ];
        /** @description The law's protrusion against z, at the front of a cell at rest at the origin. null where it gives no number. */
        Response: {
            z: number[];
            protrusion: (number | null)[];
        };
        Fault: {
            /** @description The field, as a JSON pointer. */
            pointer: string;
            detail: string;
            line?: number;
            /** @description In the text of the request; or without a line, in a formula. */
            column?: number;
        };
        /** @description An RFC 9457 problem document. */
        Problem: {
            type: string;
            title: string;
            status: number;
            detail: string;
            errors?: components["schemas"]["Fault"][];
            cells?: components["schemas"]["Choice"][];
        };
        /** @description The run's summary.json, in model units. The manual's page on the summary defines each field. */
        Summary: {
            /**
             * @description null only in a preview that was cut short.
             * @enum {string|null}
             */
            ending: "end_time" | "wall_contact" | "vanished" | null;
            /** @description How the cell moves in the window. */
            regime: components["schemas"]["Regime"];
            /** @description Its mean speed in the window. */
            speed: number | null;
            /** @description Of its oscillation, if it has one. */
            period: number | null;
            /** @description Of its swing from side to side. */
            lateral_amplitude: number | null;
            /** @description The phase between its horns, in degrees. */
            horn_phase: number | null;
            /** @description In degrees for each unit of time. */
            turning_rate: number | null;
            /** @description When its hole opened. */
            pinch_off: number | null;
            /** @description The length of its path. */
            path_length: number;
            area: number;
            perimeter: number;
            length: number;
            width: number;
            /** @description Width over length. */
            aspect_ratio: number;
            traction: number;
            dipole: number;
            strain_energy: number;
            /** @description Its final centroid. */
            x: number;
            /** @description Its final centroid. */
            y: number;
            /** @description The direction of its velocity at the end, in degrees. */
            heading: number;
            /** @description The direction in which it got on in the window, in degrees. */
            mean_heading?: number | null;
            /** @description The time at which the run ended. */
            t: number;
            pieces: number;
            holes: number;
            steps: number;
            frames: number;
            /** @description The span of time by which the run is judged. */
            window: components["schemas"]["Pair"];
            versions: {
                kerato: string;
                /** @description Absent from runs of version 0.1. */
                commit?: string;
                spec: number;
                folder: number;
            };
            /** @description What the cell did, and why. */
            explanation?: string;
            /** @description Changes to try. */
            advice?: {
                text: string;
                /** @description Values to try, by the path of their field. */
                set: JsonObject;
            }[];
            /** @description The time between its stops, if it stops and goes. */
            stop_period?: number | null;
            /** @description With several cells, the summary of each. The other numbers are then the means over those that have not vanished. */
            cells?: components["schemas"]["CellSummary"][];
            /** @description With several cells, how many are in each regime, or have vanished. */
            regimes?: {
                [key: string]: number;
            };
            /** @description With several cells, the polar order of their headings, from 0 to 1. */
            alignment?: number | null;
            /** @description The same, if opposite headings count as aligned. */
            axis_alignment?: number | null;
            /** @description Which cell touched which other cell or obstacle, and when. */
            contacts?: {
                cell: number;
                other_cell?: number;
                obstacle?: number;
                first: number;
                last: number;
                duration: number;
                least_gap: number;
            }[];
        };
        /** @description In lists and events a job has no spec or warnings, and only the link self. */
        Job: {
            id: string;
            state: components["schemas"]["State"];
            /** @description The share that is done. */
            progress: number;
            /** @description The model time reached. */
            t: number;
            /** @description How many frames there are so far. */
            frames: number;
            /** @description Any text that helps you find it. */
            name: string;
            /** @description Labels by which lists can be filtered. */
            tags: string[];
            /** @description The preset that its spec began with. */
            preset: string | null;
            /** @description null on a server without accounts. */
            owner: string | null;
            /** @description Among its owner's work, the highest runs first. */
            priority: number;
            /** @description Whether it is kept when old jobs are deleted. */
            pinned: boolean;
            /** @description An estimate until the job is over. */
            disk_bytes: number;
            times: {
                /** Format: date-time */
                created: string;
                started: string | null;
                finished: string | null;
                running_seconds: number;
            };
            /** @description Why it failed, and what to do about it. */
            error: null | components["schemas"]["Failure"];
            /** @description null until it has succeeded. */
            summary: null | components["schemas"]["Summary"];
            /** @description The addresses of itself and of its results. */
            links: {
                [key: string]: string;
            };
            warnings?: components["schemas"]["Fault"][];
            spec?: components["schemas"]["Spec"];
            /** @description The id of its sweep. */
            sweep: string | null;
            parent: null | {
                id: string;
                frame: number;
                t: number;
            };
            /** @description What its owner wrote about it. */
            notes: string;
            units: components["schemas"]["Units"];
            /** @description The outcome of its latest convergence check, or null. */
            check: null | {
                sweep: string;
                /** @description The check's runs have been deleted since, or some of them. */
                runs_deleted?: boolean;
                /** @enum {string} */
                verdict: "pending" | "holds" | "depends_on_grid" | "undetermined";
                explanation: string;
            };
            /** @description In a list with fold=true: the sweep that this job stands for. */
            folded?: components["schemas"]["Sweep"];
        };
        Frame: {
            frame: number;
            t: number;
            centroid: components["schemas"]["Pair"];
            polarization: components["schemas"]["Pair"];
            area: number;
            needles: {
                position: components["schemas"]["Pair"];
                force: components["schemas"]["Pair"];
                radius: number;
            }[];
            contours: {
                hole: boolean;
                points: components["schemas"]["Pair"][];
                flow?: components["schemas"]["Pair"][];
                traction?: components["schemas"]["Pair"][];
                displacement?: components["schemas"]["Pair"][];
                /** @description The larger value, the smaller, and the angle of the larger in degrees. */
                principal?: number[][];
                edge_stress?: number[];
                pressure?: number[];
                principal_max?: number[];
                principal_min?: number[];
                /** @description With several cells, the one that it belongs to. */
                cell?: number;
            }[];
            wrinkles?: {
                from: components["schemas"]["Pair"];
                to: components["schemas"]["Pair"];
                compression: number;
            }[];
            /** @description For each layer, the end of its colour scale or the value of a full arrow. */
            scales: {
                [key: string]: number;
            };
            /** @description With grid, each layer on a square about the centroid, row by row from the lowest. */
            grids: {
                [key: string]: {
                    first: components["schemas"]["Pair"];
                    step: number;
                    side: number;
                    values: Json[];
                };
            };
            /** @description With several cells, the values of each. */
            cells?: {
                centroid: components["schemas"]["Pair"];
                polarization: components["schemas"]["Pair"];
                area: number;
            }[];
            /** @description Sxx, Sxy and Syy, where the sheet has any. */
            prestress?: number[];
        };
        Session: {
            /** @description Whether the server needs a login. */
            accounts: boolean;
            user: string | null;
            admin: boolean;
        };
        Token: {
            name: string;
            /** @description Shown only this once. */
            token: string;
        };
        Tally: {
            queued: number;
            running: number;
            succeeded: number;
            failed: number;
            cancelled: number;
            disk_bytes: number;
        };
        Estimate: {
            seconds: number;
            memory_bytes: number;
            disk_bytes: number;
            steps: number;
            frames: number;
        };
        SweepRequest: {
            name?: string;
            base?: components["schemas"]["Spec"];
            /** @description By a field's path, such as model.e or needles[0].force[1]. */
            vary?: {
                [key: string]: Json[] | {
                    from: number;
                    to: number;
                    count?: number;
                    step?: number;
                    /** @enum {string} */
                    scale?: "linear" | "log";
                };
            };
            /** @enum {string} */
            combine?: "cross" | "pair";
            /** @description How many runs each condition has, if it asks for replicates. */
            replicates?: number;
            /** @description Of their draws, noise and scatter. */
            seed?: number;
            /** @description By a field's path, one of {"uniform": [FROM, TO]}, {"normal": [MEAN, SD]} and {"lognormal": [MEAN, SD]}. */
            draw?: {
                [key: string]: {
                    [key: string]: components["schemas"]["Pair"];
                };
            };
        };
        CheckedWord: null | {
            holds: boolean;
            values: string[];
        };
        CheckedNumber: null | {
            holds: boolean;
            values: (number | null)[];
            /** @description Extrapolated to a spacing of zero. */
            limit: number | null;
            /** @description Of the first value. */
            error: number | null;
        };
        Check: {
            /** @enum {string} */
            verdict: "pending" | "holds" | "depends_on_grid" | "undetermined";
            explanation: string;
            regime: components["schemas"]["CheckedWord"];
            ending: components["schemas"]["CheckedWord"];
            speed: components["schemas"]["CheckedNumber"];
            period: components["schemas"]["CheckedNumber"];
            /** @description Of the cell whose path agrees least. null for an irregular gait. */
            path?: {
                holds: boolean;
                /** @description How far from the first run's end each run ends. */
                values: number[];
                /** @description The greatest of those. */
                error: number;
                /** @description Of the first run's path. */
                length: number;
                cell: number;
            } | null;
            /** @description For markers: what one level-set run finds. It does not change the verdict. null if that run did not end. */
            second_opinion?: {
                agrees: boolean;
                regime: string;
                speed: number | null;
                period: number | null;
            } | null;
        };
        /** @description In a list, a sweep has only its required fields. */
        Sweep: {
            id: string;
            state: components["schemas"]["State"];
            /** @description The share that is done. */
            progress: number;
            /** @description Any text that helps you find it. */
            name: string;
            /** @description null on a server without accounts. */
            owner: string | null;
            /** @description How many jobs it has. */
            total: number;
            /** @description How many of its jobs are in each state. */
            counts: {
                queued: number;
                running: number;
                succeeded: number;
                failed: number;
                cancelled: number;
            };
            /** @description The fields that it varies. */
            fields: string[];
            /** @description The job whose convergence it checks. */
            checks: string | null;
            times: {
                created: string;
            };
            /** @description The addresses of itself and of its results. */
            links: {
                [key: string]: string;
            };
            /**
             * @description Whether it runs every combination of the values, or pairs them in order.
             * @enum {string}
             */
            combine?: "cross" | "pair";
            /** @description For each of those fields, its values. */
            values?: Json[][];
            /** @description The spec from which its jobs differ. */
            base?: JsonObject;
            /** @description The ids of its jobs. */
            jobs?: string[];
            warnings?: components["schemas"]["Fault"][];
            check?: components["schemas"]["Check"];
            /** @description Labels by which lists can be filtered. */
            tags: string[];
            /** @description What its owner wrote about it. */
            notes: string;
            units: components["schemas"]["Units"];
            /** @description How many runs each condition has, if it asks for replicates. */
            replicates?: number;
            /** @description Of their draws, noise and scatter. */
            seed?: number;
            /** @description By a field's path, one of {"uniform": [FROM, TO]}, {"normal": [MEAN, SD]} and {"lognormal": [MEAN, SD]}. */
            draw?: {
                [key: string]: {
                    [key: string]: components["schemas"]["Pair"];
                };
            };
        };
        /** @description What the model's units stand for, or null. */
        Units: null | {
            /** @description Micrometres in one model length. */
            micrometres?: number;
            /** @description Seconds in one model time. */
            seconds?: number;
            /** @description Minutes in one model time, in place of seconds. */
            minutes?: number;
            /** @description Pascals in one model unit of traction. */
            traction_pa?: number;
            /** @description Young's modulus of the sheet. */
            young_kpa?: number;
            /** @description The thickness of the sheet. */
            thickness_um?: number;
            /** @description A gel on glass, for which displacement is shown. */
            gel?: null | {
                young_kpa: number;
                thickness_um: number;
                nu: number;
            };
        };
        Preview: {
            /** @description Whether the run reached its end. */
            complete: boolean;
            /** @description Why it did not. */
            stopped: null | {
                /** @enum {string} */
                cause: "time" | "failure";
                message: string;
            };
            /** @description The model time reached. */
            t: number;
            /** @description The spec's time.end. */
            end: number;
            /** @description null unless the run is complete. */
            summary: null | components["schemas"]["Summary"];
            /** @description Up to t, which depends on the machine's speed. */
            summary_so_far: null | components["schemas"]["Summary"];
            /** @description Columns as in track.csv, with an entry for each time and cell. */
            track: {
                cell: number[];
                t: (number | null)[];
                x: (number | null)[];
                y: (number | null)[];
                speed: (number | null)[];
                heading: (number | null)[];
                area: (number | null)[];
                aspect_ratio: (number | null)[];
            };
            outlines: {
                t: number;
                cell: number;
                /** @description Each is x0, y0, x1, y1 and so on. */
                contours: number[][];
            }[];
            spec: components["schemas"]["Spec"];
            estimate: components["schemas"]["Estimate"];
            response?: components["schemas"]["Response"];
            warnings: components["schemas"]["Fault"][];
        };
        /** @description Work on uploaded files. In lists and events it has no files, options, estimate, warnings, spec or result. */
        Fit: {
            id: string;
            state: components["schemas"]["State"];
            /** @description The share that is done. */
            progress: number;
            /** @description Any text that helps you find it. */
            name: string;
            /** @description Labels by which lists can be filtered. */
            tags: string[];
            /** @description What its owner wrote about it. */
            notes: string;
            /** @description null on a server without accounts. */
            owner: string | null;
            /** @description Among its owner's work, the highest runs first. */
            priority: number;
            /** @description Whether it is kept when old jobs are deleted. */
            pinned: boolean;
            /** @description An estimate until the job is over. */
            disk_bytes: number;
            times: {
                /** Format: date-time */
                created: string;
                started: string | null;
                finished: string | null;
                running_seconds: number;
            };
            /** @description Why it failed, and what to do about it. */
            error: null | components["schemas"]["Failure"];
            /** @description The addresses of itself and of its results. */
            links: {
                [key: string]: string;
            };
            warnings?: components["schemas"]["Fault"][];
            /** @description The names of its files. */
            files?: string[];
            /** @description As they were given. */
            options?: {
                [key: string]: string;
            };
            estimate?: {
                /** @description On one core. */
                seconds: number;
            };
            /** @description How many cells it fits. */
            cells: number;
            /** @description How many of them are done. */
            cells_done: number;
            /** @description Of the model cell with the real one, as intersection over union. The median, for several cells. */
            overlap: number | null;
            /** @description The same for the best ellipse. */
            ellipse_overlap: number | null;
            caveats?: null | components["schemas"]["FitCaveats"];
            /** @description How many cells have each verdict. */
            verdicts: null | {
                good: number;
                no_better_than_ellipse: number;
                poor: number;
            };
            /** @description Runs the fitted cell, or the typical one of several. null until the fit has succeeded. */
            spec?: JsonObject | null;
            /** @description fit.json, without the specs and outlines: its list cells has each cell's verdict, parameters and their ranges. null until the fit has succeeded. */
            result?: JsonObject | null;
        };
        /** @description Work on uploaded files. In lists and events it has no files, options, estimate, warnings, spec or result. */
        Work: {
            id: string;
            state: components["schemas"]["State"];
            /** @description The share that is done. */
            progress: number;
            /** @description Any text that helps you find it. */
            name: string;
            /** @description Labels by which lists can be filtered. */
            tags: string[];
            /** @description What its owner wrote about it. */
            notes: string;
            /** @description null on a server without accounts. */
            owner: string | null;
            /** @description Among its owner's work, the highest runs first. */
            priority: number;
            /** @description Whether it is kept when old jobs are deleted. */
            pinned: boolean;
            /** @description An estimate until the job is over. */
            disk_bytes: number;
            times: {
                /** Format: date-time */
                created: string;
                started: string | null;
                finished: string | null;
                running_seconds: number;
            };
            /** @description Why it failed, and what to do about it. */
            error: null | components["schemas"]["Failure"];
            /** @description The addresses of itself and of its results. */
            links: {
                [key: string]: string;
            };
            warnings?: components["schemas"]["Fault"][];
            /** @description The names of its files. */
            files?: string[];
            /** @description As they were given. */
            options?: {
                [key: string]: string;
            };
            estimate?: {
                /** @description On one core. */
                seconds: number;
            };
        };
        /** @description Work on uploaded files. In lists and events it has no files, options, estimate, warnings, spec or result. */
        Analysis: {
            id: string;
            state: components["schemas"]["State"];
            /** @description The share that is done. */
            progress: number;
            /** @description Any text that helps you find it. */
            name: string;
            /** @description Labels by which lists can be filtered. */
            tags: string[];
            /** @description What its owner wrote about it. */
            notes: string;
            /** @description null on a server without accounts. */
            owner: string | null;
            /** @description Among its owner's work, the highest runs first. */
            priority: number;
            /** @description Whether it is kept when old jobs are deleted. */
            pinned: boolean;
            /** @description An estimate until the job is over. */
            disk_bytes: number;
            times: {
                /** Format: date-time */
                created: string;
                started: string | null;
                finished: string | null;
                running_seconds: number;
            };
            /** @description Why it failed, and what to do about it. */
            error: null | components["schemas"]["Failure"];
            /** @description The addresses of itself and of its results. */
            links: {
                [key: string]: string;
            };
            warnings?: components["schemas"]["Fault"][];
            /** @description The names of its files. */
            files?: string[];
            /** @description As they were given. */
            options?: {
                [key: string]: string;
            };
            estimate?: {
                /** @description On one core. */
                seconds: number;
            };
            /** @description How many tracks it measures. */
            cells: number;
            cells_done: number;
            group_count: number | null;
            spec?: null;
            /** @description tracks.json, without the groups' curves and drawn cells. null until it has succeeded. */
            result?: JsonObject | null;
        };
        /** @description Work on uploaded files. In lists and events it has no files, options, estimate, warnings, spec or result. */
        Diagram: {
            id: string;
            state: components["schemas"]["State"];
            /** @description The share that is done. */
            progress: number;
            /** @description Any text that helps you find it. */
            name: string;
            /** @description Labels by which lists can be filtered. */
            tags: string[];
            /** @description What its owner wrote about it. */
            notes: string;
            /** @description null on a server without accounts. */
            owner: string | null;
            /** @description Among its owner's work, the highest runs first. */
            priority: number;
            /** @description Whether it is kept when old jobs are deleted. */
            pinned: boolean;
            /** @description An estimate until the job is over. */
            disk_bytes: number;
            times: {
                /** Format: date-time */
                created: string;
                started: string | null;
                finished: string | null;
                running_seconds: number;
            };
            /** @description Why it failed, and what to do about it. */
            error: null | components["schemas"]["Failure"];
            /** @description The addresses of itself and of its results. */
            links: {
                [key: string]: string;
            };
            warnings?: components["schemas"]["Fault"][];
            /** @description The names of its files. */
            files?: string[];
            /** @description As they were given. */
            options?: {
                [key: string]: string;
            };
            estimate?: {
                /** @description On one core. */
                seconds: number;
            };
            /** @description Its branch, its runs and its slices. */
            parts: number;
            parts_done: number;
            verdict: string | null;
            spec?: JsonObject | null;
            /** @description steady.json, without the states' outlines and modes. null until it has succeeded. */
            result?: JsonObject | null;
        };
        SteadyRange: {
            field: string;
            title: string;
            in_model_units: boolean;
            from: number;
            to: number;
        };
        SteadyState: {
            /** @description Of the varied field. */
            value: number | null;
            speed: number;
            area: number;
            length: number;
            width: number;
            /** @description To small disturbances. */
            stable: boolean;
            /** @description The leading eigenvalue of the modes that keep the mirror symmetry. */
            even: [
                number,
                number
            ];
            /** @description That of the others. */
            odd: [
                number,
                number
            ];
            eigenvalues: {
                even: [
                    number,
                    number
                ][];
                odd: [
                    number,
                    number
                ][];
            };
            markers: number;
            /** @description More markers did not confirm its growing modes. */
            doubtful: boolean;
            /** @description x and y of each marker. */
            outline: number[];
            /** @description Each marker's motion in the leading mode. */
            mode: {
                /** @enum {string} */
                symmetry: "even" | "odd";
                real: number[];
                imaginary: number[];
            };
            /** @description The file of a spec that starts from it. */
            spec: string;
        };
        SteadyRun: {
            /** @enum {string} */
            direction?: "up" | "down";
            value?: number;
            /** @description It began as the spec does. */
            afresh?: boolean;
            regime: string;
            speed: number | null;
            period: number | null;
            text: string;
        };
        SteadyReport: {
            format: number;
            kerato?: string;
            commit?: string;
            options?: {
                [key: string]: string;
            };
            verdict: string;
            warnings: string[];
            states: components["schemas"]["SteadyState"][];
            points: {
                /** @enum {string} */
                kind: "fold" | "hopf" | "pitchfork";
                /** @enum {string} */
                symmetry: "even" | "odd";
                value: number;
                speed: number;
                period: number | null;
                /** @description Its place in states. */
                state: number;
                /** @description above or below, where stability ends here. */
                unstable: string | null;
                text: string;
            }[];
            spec: JsonObject;
            run: components["schemas"]["SteadyRun"];
            vary?: components["schemas"]["SteadyRange"];
            ends?: {
                value: number;
                speed: number;
                text: string;
            }[];
            runs?: components["schemas"]["SteadyRun"][];
            across?: components["schemas"]["SteadyRange"];
            slices?: JsonObject[];
            borders?: JsonObject[];
        };
        /** @description Over cells. low and high bound the 95% interval of the mean. */
        Moments: {
            n: number;
            mean: number | null;
            sd: number | null;
            low: number | null;
            high: number | null;
        };
        TrackGroup: {
            name: string;
            simulated: boolean;
            cells: number;
            frame_interval: number;
            measures: {
                [key: string]: components["schemas"]["Moments"];
            };
            persistence: {
                value: number | null;
                low: number | null;
                high: number | null;
            };
            diffusion: {
                value: number | null;
                low: number | null;
                high: number | null;
            };
            /** @description The longest lag of those two's fit. */
            fit_to: number;
            rayleigh_p: number | null;
            mean_direction: number | null;
            /** @description Cells by the direction of their net displacement. The first bin is centred on 0 degrees. */
            rose: number[];
            /** @description The columns of msd.csv, autocorrelation.csv and directedness.csv. */
            curves?: {
                [key: string]: {
                    [key: string]: (number | null)[];
                };
            };
            /** @description The cells that the figures show. */
            drawn?: JsonObject;
        };
        TrackReport: {
            format: number;
            kerato: string;
            units: {
                length: string;
                time: string;
            };
            options: {
                [key: string]: string;
            };
            direction: number;
            cells: number;
            group_count: number;
            warnings: string[];
            notes: string[];
            /** @description What was read of each file. */
            read: JsonObject[];
            differences: {
                group: string;
                control: string;
                measure: string;
                difference: number | null;
                low: number | null;
                high: number | null;
                paired: boolean;
            }[];
            groups: components["schemas"]["TrackGroup"][];
            /** @description Of the sweeps among its sources. */
            requests?: JsonObject[];
        };
        /** @description What a Summary says of one of several cells. */
        CellSummary: {
            /** @description How the cell moves in the window. */
            regime: components["schemas"]["Regime"];
            /** @description Its mean speed in the window. */
            speed: number | null;
            /** @description Of its oscillation, if it has one. */
            period: number | null;
            /** @description Of its swing from side to side. */
            lateral_amplitude: number | null;
            /** @description The phase between its horns, in degrees. */
            horn_phase: number | null;
            /** @description In degrees for each unit of time. */
            turning_rate: number | null;
            /** @description When its hole opened. */
            pinch_off: number | null;
            /** @description The length of its path. */
            path_length: number;
            area: number;
            perimeter: number;
            length: number;
            width: number;
            /** @description Width over length. */
            aspect_ratio: number;
            traction: number;
            dipole: number;
            strain_energy: number;
            /** @description Its final centroid. */
            x: number;
            /** @description Its final centroid. */
            y: number;
            /** @description The direction of its velocity at the end, in degrees. */
            heading: number;
            /** @description The direction in which it got on in the window, in degrees. */
            mean_heading?: number | null;
            pieces: number;
            holes: number;
            /** @description What the cell did, and why. */
            explanation?: string;
            /** @description Changes to try. */
            advice?: {
                text: string;
                /** @description Values to try, by the path of their field. */
                set: JsonObject;
            }[];
            /** @description The time between its stops, if it stops and goes. */
            stop_period?: number | null;
        };
        Status: {
            /** @description Why the queue is paused. */
            paused: string | null;
            workers: number;
            busy: number;
            threads_each: number;
            free_disk_bytes: number | null;
            all: components["schemas"]["Tally"];
            own: components["schemas"]["Tally"];
            /** @description Says so once you have used 80% of a quota. */
            quota_warning: string | null;
            limits: {
                disk_mb: number;
                image_pixels: number;
            } & {
                [key: string]: number;
            };
            /** @enum {string} */
            executor: "local" | "slurm";
        };
        Results: {
            /** @enum {string} */
            combine: "cross" | "pair";
            fields: string[];
            values: Json[][];
            scales: string[];
            units: ({
                /** @description A gel on glass, for which displacement is shown. */
                gel?: null | {
                    young_kpa: number;
                    thickness_um: number;
                    nu: number;
                };
            } & {
                [key: string]: number;
            }) | null;
            /** @description The Poisson ratio of all its jobs, on which the unit of energy depends. It is absent if they may differ in it. */
            nu?: number;
            warnings?: components["schemas"]["Fault"][];
            jobs: {
                id: string;
                /** @description Its place among the runs. The last field changes fastest, or the replicate if there is one. */
                run: number;
                /** @description The verdict of the job's own convergence check, if it has had one. */
                check?: string;
                /** @description It has no cell of the number that was asked for. */
                lacks_cell?: boolean;
                state: components["schemas"]["State"];
                summary: null | components["schemas"]["Summary"];
                error: null | components["schemas"]["Failure"];
            }[];
            /** @description How many runs each condition has, if it asks for replicates. */
            replicates?: number;
            /** @description Of their draws, noise and scatter. */
            seed?: number;
            /** @description By a field's path, one of {"uniform": [FROM, TO]}, {"normal": [MEAN, SD]} and {"lognormal": [MEAN, SD]}. */
            draw?: {
                [key: string]: {
                    [key: string]: components["schemas"]["Pair"];
                };
            };
            /** @description Each drawn field's value for each replicate. */
            drawn?: {
                [key: string]: number[];
            };
            /** @description With replicates, one for each combination of the values. */
            conditions?: {
                values: Json[];
                /** @description How many of its runs have a summary. */
                cells: number;
                /** @description The share of each regime or state. */
                outcomes: {
                    [key: string]: number;
                };
                /** @description In model units. */
                measures: {
                    [key: string]: components["schemas"]["Moments"];
                };
            }[];
            /** @description The spec that was varied. */
            base?: JsonObject;
            /** @description The job, if it is a check. */
            checks?: number | null;
        };
        Outlines: {
            /** @description For each frame its contours, each as x, y, x, y and so on. */
            outlines: number[][][];
            /** @description With several cells, for each frame the cell of each contour. Such a reply stops after 8 MB. */
            cells?: number[][];
        };
        Preset: {
            name: string;
            description: string;
            /**
             * @description One of the paper's experiments, or a further one.
             * @enum {string}
             */
            group: "paper" | "further";
            spec: components["schemas"]["Spec"];
        };
        FrameEntry: {
            frame: number;
            t: number;
            centroid: components["schemas"]["Pair"];
            /** @description The lower left and upper right corners. */
            bounds: [
                components["schemas"]["Pair"],
                components["schemas"]["Pair"]
            ];
            /** @description With several cells, that of each. The centroid is then their mean. */
            centroids?: components["schemas"]["Pair"][];
        };
        /** @description One of several cells in a file, in the file's coordinates. */
        Choice: {
            cell: number;
            name: string;
            area: number;
            centroid: components["schemas"]["Pair"];
            contours?: components["schemas"]["Pair"][][];
        };
        ExportProgress: {
            /** @enum {string} */
            state: "queued" | "running";
            progress: number;
        };
        Failure: {
            message: string;
            remedy: string;
        };
        /** @enum {string} */
        State: "queued" | "running" | "succeeded" | "failed" | "cancelled";
        /** @enum {string} */
        FitCaveat: "at_bound" | "nothing_fixed" | "undecided_front" | "loose_match";
        /** @description How many cells have each caveat. A poor fit has none. */
        FitCaveats: {
            [key: string]: number;
        };
        /** @description What was read of one series of a file, and where its scale and its times came from. */
        Reading: {
            file?: string;
            format: string;
            series: string | null;
            outlines: number;
            frames: number;
            cells?: number;
            /** @description In µm. */
            pixel_size: number | null;
            pixel_size_from: string | null;
            /** @description In seconds; the mean, where frames have their own times. */
            frame_interval: number | null;
            frame_interval_from: string | null;
            linked_by?: string | null;
        };
        /** @enum {string} */
        FitVerdict: "good" | "no_better_than_ellipse" | "poor";
        /** @description low and high span the fits that are nearly as good. */
        FittedValue: {
            value: number;
            low: number;
            high: number;
            fixed: boolean;
            at_bound: boolean;
        };
        FittedCell: {
            row: number;
            file: string;
            name: string;
            cell: number;
            frames: number;
            overlap: number;
            ellipse_overlap: number;
            coverage: number;
            verdict: components["schemas"]["FitVerdict"];
            caveats?: components["schemas"]["FitCaveat"][];
            explanation: string;
            warnings: string[];
            parameters: {
                [key: string]: components["schemas"]["FittedValue"];
            };
            heading: number;
            measures: {
                area: number;
                length: number;
                width: number;
                aspect_ratio: number;
            };
            pixel_size: number | null;
            speed: number | null;
            model_speed: number;
            units: components["schemas"]["Units"];
            unit_ranges: {
                [key: string]: components["schemas"]["Pair"];
            } | null;
            spec: JsonObject;
            /** @description The cell as it was given: x and y in turn, heading along +x. */
            outline: number[];
            /** @description The model cell, likewise. */
            model: number[];
            /** @description The best ellipse, likewise. */
            ellipse: number[];
            /** @description By the option group, if that is given. */
            group?: string;
        };
        /** @description A fit's fit.json. The manual's page on fits explains it. */
        FitResult: {
            format: number;
            kerato: string;
            overlap: number;
            ellipse_overlap: number;
            verdicts: {
                [key: string]: number;
            };
            caveats?: components["schemas"]["FitCaveats"];
            read?: components["schemas"]["Reading"][];
            /** @enum {string} */
            compare: "hull" | "outline";
            margin: number;
            fields: {
                field: string;
                title: string;
                from: number;
                to: number;
                caveat?: string;
            }[];
            held: {
                [key: string]: number;
            };
            notes: string[];
            typical: number;
            spec: JsonObject;
            cells: components["schemas"]["FittedCell"][];
        };
        /** @enum {string} */
        Regime: "steady" | "turning" | "oscillating" | "irregular" | "stop_and_go" | "stalled" | "stationary" | "fragmented" | "undetermined";
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
