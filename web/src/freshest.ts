import { isOver, type Job } from "./api";

/** Of two reports on one job, the later. A reply and an event can overtake each other. */
export function freshest(known: Job | undefined, incoming: Job): Job {
  if (!known || isOver(incoming)) return incoming;
  return isOver(known) || known.times.running_seconds > incoming.times.running_seconds ? known : incoming;
}
