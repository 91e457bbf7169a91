/** The parts of the REST API that the dashboard uses. URLs are relative, so that it works under a sub-path. */

export type State = "queued" | "running" | "succeeded" | "failed" | "cancelled";

export interface Summary {
  ending: "end_time" | "wall_contact" | "vanished";
  regime: string;
  speed: number | null;
  period: number | null;
  lateral_amplitude: number | null;
  turning_rate: number | null;
  pinch_off: number | null;
  aspect_ratio: number;
  t: number;
}

export interface Job {
  id: string;
  state: State;
  progress: number;
  t: number;
  frames: number;
  name: string;
  preset: string | null;
  owner: string | null;
  times: { created: string; running_seconds: number };
  error: { message: string; remedy: string } | null;
  summary: Summary | null;
}

export interface JobPage {
  jobs: Job[];
  next: string | null;
}

export interface Preset {
  name: string;
  description: string;
}

export interface Session {
  accounts: boolean;
  user: string | null;
  admin: boolean;
}

export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const apiUrl = (path: string): string => `api/v1/${path}`;

export async function call<T>(method: string, path: string, body?: unknown): Promise<T> {
  const init = { method, body: body === undefined ? null : JSON.stringify(body) };
  const reply = await fetch(apiUrl(path), init).catch(() => {
    throw new ApiError(0, "The server does not answer.");
  });
  if (reply.ok) return (reply.status === 204 ? undefined : await reply.json()) as T;
  const problem: { detail?: string; errors?: { detail: string }[] } = await reply.json().catch(() => ({}));
  const details = problem.errors?.map((fault) => fault.detail).join("; ");
  throw new ApiError(reply.status, details ?? problem.detail ?? `The server answered ${reply.status}.`);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const titleOf = (job: Job): string => job.name || job.preset || `Job ${job.id}`;

export const isOver = (job: Job): boolean => job.state !== "queued" && job.state !== "running";
