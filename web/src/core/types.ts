/** Short names for the types of the API, which come from its OpenAPI document. */
import type { components, Json, JsonObject } from "../generated/api";

export { STATES } from "../generated/tables";
export type { Json, JsonObject };

type Api = components["schemas"];

export type Pair = Api["Pair"];
export type Triple = [number, number, number];

/** Some of its members have other types. */
type With<Base, Changes> = Omit<Base, keyof Changes> & Changes;

/** With every default filled in. A job has `cell` or `cells`. A draft has `cell` too, as what its `cells` and `scatter` start from. */
export type Spec = With<
  Api["Spec"],
  { cell?: Cell; cells?: Cell[] | null; protocol?: ProtocolChange[]; model: Record<string, number> }
>;

/** These two have only the fields of their shapes. */
export type Cell = Api["Spec"]["cell"];
export type Obstacle = NonNullable<Api["Spec"]["obstacles"]>[number];

export type Needle = Spec["needles"][number];
export type Stiffness = NonNullable<Spec["substrate"]["stiffness"]>;
export type Box = NonNullable<Spec["substrate"]["box"]>;
export type Side = Exclude<keyof Box, "x" | "y">;
export type ProtocolChange = With<NonNullable<Api["Spec"]["protocol"]>[number], { set: JsonObject }>;
export type Units = Api["Units"] | undefined;

export type State = Api["State"];
export type Fault = Api["Fault"];
export type LawResponse = Api["Response"];
export type Summary = Api["Summary"];
export type CellSummary = Api["CellSummary"];
export type Contact = NonNullable<Summary["contacts"]>[number];
export type Advice = NonNullable<Summary["advice"]>[number];

export type Job = With<Api["Job"], { spec?: Spec }>;
export type Labels = Pick<Job, "name" | "tags" | "notes">;
export type FullJob = Required<Job>;

export type Check = Api["Check"];
export type CheckedNumber = NonNullable<Api["CheckedNumber"]>;
export type Sweep = Api["Sweep"];
export type FullSweep = With<Required<Sweep>, Pick<Sweep, "check" | "replicates" | "seed" | "draw">>;
export type Results = Api["Results"];
export type Outcome = Results["jobs"][number];

export type Work = Api["Work"];
export type Analysis = Api["Analysis"];
export type TrackReport = Api["TrackReport"];
export type Diagram = Api["Diagram"];
export type SteadyReport = Api["SteadyReport"];
export type SteadyState = Api["SteadyState"];

export type Fit = Api["Fit"];
export type FullFit = Required<Fit>;
export type FitCaveat = Api["FitCaveat"];
export type FitVerdict = Api["FitVerdict"];
export type FittedValue = Api["FittedValue"];
export type FittedCell = Api["FittedCell"];
export type FitResult = Api["FitResult"];
export type FittedField = FitResult["fields"][number];

export type Preset = With<Api["Preset"], { spec: JsonObject }>;
export type Session = Api["Session"];
export type Status = Api["Status"];
export type Choice = Api["Choice"];
export type FrameEntry = Api["FrameEntry"];
export type OutlinesReply = Api["Outlines"];

export type VectorLayer = "flow" | "traction" | "displacement";
export type ScalarLayer = "pressure" | "principal_max" | "principal_min";
export type Lattice<T> = With<Api["Frame"]["grids"][string], { values: (T | null)[] }>;
type Lattices = Record<VectorLayer, Lattice<Pair>> &
  Record<ScalarLayer, Lattice<number>> & { principal: Lattice<Triple> };
export type FrameData = With<Api["Frame"], { grids: Partial<Lattices> }>;

/** A part of the JSON Schema of a spec. */
export interface Schema {
  type: string | string[];
  title?: string;
  description?: string;
  default?: Json;
  enum?: string[];
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
  minItems?: number;
  maxItems?: number;
  items?: Schema;
  properties?: Record<string, Schema>;
  /** Of members that the user names. */
  additionalProperties?: Schema | false;
  "x-unit"?: string;
  "x-paper"?: number;
  "x-slider"?: [from: number, to: number, step: number];
  "x-selector"?: string;
  "x-when"?: string[];
  /** What holds where a field without a default is left out. */
  "x-implied"?: Json;
  /** The form's own mark on the numbers of a tuple that may be left out. */
  "x-optional"?: boolean;
  /** Its members get no defaults. */
  "x-partial"?: boolean;
}
