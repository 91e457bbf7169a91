/** The page's one event stream. A browser allows a host only six connections, so all views share it. */
import { useEffect, useRef } from "preact/hooks";
import { apiUrl, type Job } from "./api";

export type Change =
  | { type: "job"; job: Job }
  | { type: "deleted"; id: string }
  | { type: "queue"; paused: string | null }
  | { type: "connected" } // what happened before it may have been missed
  | { type: "lost" };

const RECONNECT_MILLISECONDS = 1000;
const listeners = new Set<(change: Change) => void>();

function tell(change: Change): void {
  for (const listener of listeners) listener(change);
}

/** Keeps the stream open until the returned function is called. */
export function connect(): () => void {
  let source: EventSource;
  let timer = 0;
  const open = (): void => {
    source = new EventSource(apiUrl("events"));
    source.addEventListener("open", () => tell({ type: "connected" }));
    source.addEventListener("reset", () => tell({ type: "connected" }));
    source.addEventListener("job", (event) => tell({ type: "job", job: JSON.parse(event.data) }));
    for (const type of ["deleted", "queue"]) {
      source.addEventListener(type, (event) => tell({ type, ...JSON.parse(event.data) }));
    }
    // A browser gives up for good after an HTTP error, such as a proxy's while the server restarts.
    source.addEventListener("error", () => {
      source.close();
      tell({ type: "lost" });
      timer = setTimeout(open, RECONNECT_MILLISECONDS);
    });
  };
  open();
  return () => {
    clearTimeout(timer);
    source.close();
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
