/** Hooks that read from the API and act on it. */
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { type ApiError, asApiError, call } from "./api";
import { type Change, useChanges } from "./events";

export interface Resource<T> {
  /** While another path loads, this is still the last one's. */
  data: T | undefined;
  error: ApiError | undefined;
  reload: () => void;
}

interface Options {
  /** The changes after which it is read again. */
  on?: (change: Change) => boolean;
  /** It is also read again whenever this changes. */
  version?: unknown;
  /** The least milliseconds between two readings of the same path. */
  pause?: number;
}

/** One request at a time, and always a last one after the last wish. */
class Reader<T> {
  path: string | null = null;
  private wished = false;
  private busy = false;
  private wake = (): void => {};

  constructor(
    private readonly pause: number,
    private readonly deliver: (data: T | undefined, error?: ApiError) => void,
  ) {}

  read(path: string | null): void {
    if (path !== this.path) this.wake();
    this.path = path;
    this.wished = true;
    if (!this.busy) void this.work();
  }

  private async work(): Promise<void> {
    this.busy = true;
    while (this.wished && this.path !== null) {
      const path = this.path;
      this.wished = false;
      await call<T>("GET", path).then(this.deliver, (error) => this.deliver(undefined, asApiError(error)));
      if (path !== this.path) continue;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        setTimeout(resolve, this.pause);
      });
    }
    this.busy = false;
  }
}

/** A path of null reads nothing. Losing the connection keeps what is there. */
export function useResource<T>(path: string | null, { on, version, pause = 300 }: Options = {}): Resource<T> {
  const [state, setState] = useState<{ data?: T; error?: ApiError }>({});
  const reader = useMemo(
    () =>
      new Reader<T>(pause, (data, error) =>
        setState((old) => (error?.status === 0 && old.data ? old : { data, error })),
      ),
    [pause],
  );
  useEffect(() => reader.read(path), [reader, path, version]);
  useEffect(() => () => reader.read(null), [reader]);
  useChanges((change) => {
    if (change.type === "connected" ? on || state.error : change.type !== "lost" && on?.(change))
      reader.read(path);
  });
  return {
    data: path === null ? undefined : state.data,
    error: path === null ? undefined : state.error,
    reload: () => reader.read(path),
  };
}

export interface Action {
  run: (work: () => Promise<unknown>) => Promise<void>;
  busy: boolean;
  error: ApiError | undefined;
}

export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error?: ApiError }>({ busy: false });
  const runs = useRef(0);
  const run = async (work: () => Promise<unknown>): Promise<void> => {
    const own = ++runs.current;
    setState({ busy: true });
    const error = await work().then(() => undefined, asApiError);
    if (own === runs.current) setState({ busy: false, error });
  };
  useChanges(({ type }) => type === "connected" && state.error?.status === 0 && setState({ busy: false }));
  return { run, busy: state.busy, error: state.error };
}
