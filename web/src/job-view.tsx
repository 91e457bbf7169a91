import type { JSX } from "preact";
import { useCallback, useEffect, useState } from "preact/hooks";
import { apiUrl, call, isOver, type Job, messageOf, type Session, titleOf } from "./api";
import { useChanges } from "./events";
import { freshest } from "./freshest";
import { Outcome } from "./outcome";
import { Picture } from "./picture";
import { Player } from "./player";
import { StateBadge } from "./state-badge";

const VIEWS = { frames: "Frames", overview: "Overview", kymograph: "Kymograph" };
const FILES = ["track.csv", "outlines.csv", "log"];

function Results({ job }: { job: Job }): JSX.Element {
  const [view, setView] = useState("frames");
  return (
    <>
      <div class="tabs">
        {Object.entries(VIEWS).map(([name, label]) => (
          <button key={name} type="button" aria-pressed={view === name} onClick={() => setView(name)}>
            {label}
          </button>
        ))}
      </div>
      {view === "frames" ? (
        <Player job={job} />
      ) : (
        <Picture
          key={view}
          url={apiUrl(`jobs/${job.id}/${view}.png?to=${job.t + 1}`)}
          alt={`The ${view} of the run`}
        />
      )}
    </>
  );
}

export function JobView({ id, session }: { id: string; session: Session }): JSX.Element {
  const [job, setJob] = useState<Job>();
  const [problem, setProblem] = useState("");
  const learn = useCallback((latest: Job): void => setJob((known) => freshest(known, latest)), []);
  const complain = useCallback((error: unknown): void => setProblem(messageOf(error)), []);
  const load = useCallback(
    (): void => void call<Job>("GET", `jobs/${id}`).then(learn, complain),
    [id, learn, complain],
  );
  useEffect(load, [load]);
  useChanges((change) => {
    if (change.type === "job" && change.job.id === id) learn(change.job);
    if (change.type === "deleted" && change.id === id) location.hash = "#/";
    if (change.type === "connected") {
      setProblem("");
      if (job && !isOver(job)) setJob({ ...job, times: { ...job.times, running_seconds: 0 } }); // a restart may set it back
      load();
    }
  });
  if (!job)
    return <section class="panel">{problem ? <p role="alert">{problem}</p> : <p>Loading…</p>}</section>;

  const cancel = (): void => void call<Job>("POST", `jobs/${id}/cancel`).then(learn, complain);
  const remove = (): void => {
    if (confirm(`Delete job ${id} and all its results?`)) call("DELETE", `jobs/${id}`).catch(complain);
  };
  return (
    <section class="panel job">
      <div class="heading">
        <h2>
          <bdi>{titleOf(job)}</bdi>
        </h2>
        <StateBadge job={job} />
        {(session.admin || session.user === job.owner) && (
          <button type="button" onClick={isOver(job) ? remove : cancel} key={isOver(job)}>
            {isOver(job) ? "Delete" : "Cancel"}
          </button>
        )}
      </div>
      {problem && <p role="alert">{problem}</p>}
      <Outcome job={job} />
      {job.frames > 0 && <Results job={job} />}
      <p class="files">
        {FILES.filter((file) => job.frames > 0 || file === "log").map((file) => (
          <a key={file} href={apiUrl(`jobs/${id}/${file}`)}>
            {file}
          </a>
        ))}
        <a href={apiUrl(`jobs/${id}`)}>spec and summary</a>
      </p>
    </section>
  );
}
