import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call, type Job, type JobPage, messageOf, titleOf } from "./api";
import { useChanges } from "./events";
import { freshest } from "./freshest";
import { StateBadge } from "./state-badge";

const PAGE = 30;

/** The newest `room` jobs of both lists. */
function merged(page: JobPage, incoming: Job[], room: number): JobPage {
  const byId = new Map(page.jobs.map((job) => [job.id, job]));
  for (const job of incoming) byId.set(job.id, freshest(byId.get(job.id), job));
  const all = [...byId.values()].sort((a, b) => Number(b.id) - Number(a.id));
  return { jobs: all.slice(0, room), next: all.length > room ? (all[room - 1]?.id ?? null) : page.next };
}

function Row({ job, selected }: { job: Job; selected: boolean }): JSX.Element {
  const created = new Date(job.times.created).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
  return (
    <li>
      <a href={`#/jobs/${job.id}`} aria-current={selected ? "page" : undefined}>
        <bdi class="title">{titleOf(job)}</bdi>
        <StateBadge job={job} />
        <span class="hint">
          {[`#${job.id}`, job.owner, created, job.summary?.regime].filter(Boolean).join(" · ")}
        </span>
      </a>
    </li>
  );
}

export function JobList({ selected }: { selected: string | undefined }): JSX.Element {
  const [page, setPage] = useState<JobPage>({ jobs: [], next: null });
  const [room, setRoom] = useState(0);
  const [problem, setProblem] = useState("");
  const load = (cursor: string | null, size: number): void => {
    call<JobPage>("GET", `jobs?limit=${PAGE}${cursor ? `&cursor=${cursor}` : ""}`).then(
      (reply) => {
        setPage((known) => merged({ ...known, next: reply.next }, reply.jobs, size));
        setRoom(size);
        setProblem("");
      },
      (error) => setProblem(messageOf(error)),
    );
  };
  useChanges((change) => {
    if (change.type === "connected") {
      setPage({ jobs: [], next: null });
      load(null, PAGE);
    } else if (change.type === "job") {
      // A job beyond the loaded pages would hide those between.
      setPage((known) =>
        Number(change.job.id) < Number(known.next) ? known : merged(known, [change.job], room || PAGE),
      );
    } else if (change.type === "deleted") {
      setPage((known) => ({ ...known, jobs: known.jobs.filter((job) => job.id !== change.id) }));
    }
  });
  return (
    <nav class="panel" aria-label="Jobs">
      <h2>Jobs</h2>
      {problem && <p role="alert">{problem}</p>}
      {page.jobs.length === 0 && <p class="hint">{room ? "None yet." : "Loading…"}</p>}
      <ul class="jobs">
        {page.jobs.map((job) => (
          <Row key={job.id} job={job} selected={job.id === selected} />
        ))}
      </ul>
      {page.next && (
        <button type="button" onClick={() => load(page.next, room + PAGE)}>
          Show older
        </button>
      )}
    </nav>
  );
}
