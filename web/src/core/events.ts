/** The page's one event stream. A browser allows a host only six connections, so all views share it. */
import { useEffect, useRef } from "preact/hooks";
import { apiUrl } from "./api";

/** What one item of each collection of work on files is called, in words and in events. */
export const NOUNS = { fits: "fit", tracks: "analysis", diagrams: "diagram" } as const;

export type WorkCollection = keyof typeof NOUNS;

export interface Change {
  /** After `connected`, anything may have changed unheard. */
  type: "job" | "deleted" | "sweep" | (typeof NOUNS)[WorkCollection] | "queue" | "connected" | "lost";
  id?: string;
  sweep?: string | null;
}

const RECONNECT_MILLISECONDS = 1000;
const listeners = new Set<(change: Change) => void>();

function tell(change: Change): void {
  for (const listener of listeners) listener(change);
}

/** Keeps the stream open until the returned function is called. A hidden tab gives its connection back. */
export function connect(): () => void {
  let source: EventSource | undefined;
  let timer = 0;
  const close = (): void => {
    clearTimeout(timer);
    source?.close();
  };
  const open = (): void => {
    close();
    if (document.hidden) return;
    source = new EventSource(apiUrl("events"));
    source.addEventListener("open", () => tell({ type: "connected" }));
    source.addEventListener("reset", () => tell({ type: "connected" }));
    for (const type of ["job", "deleted", "sweep", "queue", ...Object.values(NOUNS)] as const) {
      source.addEventListener(type, (event) => tell({ ...JSON.parse(event.data), type }));
    }
    // A browser gives up for good after an HTTP error, such as a proxy's while the server restarts.
    source.addEventListener("error", () => {
      close();
      tell({ type: "lost" });
      timer = setTimeout(open, RECONNECT_MILLISECONDS);
    });
  };
  open();
  document.addEventListener("visibilitychange", open);
  return () => {
    document.removeEventListener("visibilitychange", open);
    close();
  };
}

export function useChanges(listener: (change: Change) => void): void {
  const latest = useRef(listener);
  latest.current = listener;
  useEffect(() => {
    const forward = (change: Change): void => latest.current(change);
    listeners.add(forward);
    return () => void listeners.delete(forward);
  }, []);
}
