/** Made by ./run docs references. */

/** The title, the dimension, and the least difference that matters, in model units. */
export const MEASURES = {
  speed: ["Speed", "speed", 0.1],
  period: ["Period", "time", 0.1],
  frequency: ["Frequency", "frequency", 0.01],
  lateral_amplitude: ["Lateral amplitude", "length", 0.05],
  horn_phase: ["Phase between the horns (°)", "plain", 20],
  turning_rate: ["Turning rate", "turning", 1],
  pinch_off: ["Time of pinch-off", "time", 0.1],
  path_length: ["Path length", "length", 1],
  area: ["Area", "area", 1],
  aspect_ratio: ["Width over length", "plain", 0.1],
  traction: ["Total traction", "force", 0],
  strain_energy: ["Strain energy", "energy", 0],
  heading: ["Final heading (°)", "plain", 10],
  stop_period: ["Time between stops", "time", 0.1],
  alignment: ["Alignment of the headings", "plain", 0.5],
  axis_alignment: ["Alignment of the axes", "plain", 0.5],
  mean_heading: ["Mean heading (°)", "plain", 10],
} as const;

/** Of the options of a picture. */
export const RANGES = {
  width: [64, 4096],
  height: [64, 4096],
  font_size: [4, 200],
  span: [0.1, 1000],
  range: [1e-06, 1000000],
  wrinkle_length: [0.01, 10],
  t: [0, 100000],
  cell: [0, 2147483647],
  dpi: [96, 1200],
} as const;

export const STATES = ["queued", "running", "succeeded", "failed", "cancelled"] as const;
