import type { JSX } from "preact";
import type { Job } from "./api";

export function StateBadge({ job }: { job: Job }): JSX.Element {
  return (
    <span class={`badge ${job.state}`}>
      {job.state}
      {job.state === "running" && ` ${Math.floor(100 * job.progress)}%`}
    </span>
  );
}
