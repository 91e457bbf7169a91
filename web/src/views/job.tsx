/** One job: its player, plots, outcome and files. */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import { duration, tagText, titleOf, when } from "../core/format";
import { link, type Route, useTitle } from "../core/route";

import type { FullJob } from "../core/types";
import { Toggle } from "../parts/controls";
import { Problem, StateBadge, Waiting } from "../parts/feedback";
import { Notes } from "../parts/labels";
import { Actions } from "../watch/actions";
import { type Clock, Transport, useClock } from "../watch/clock";
import { Downloads } from "../watch/downloads";
import { useExtent } from "../watch/extent";
import { CellRows, Contacts } from "../watch/group";
import { Kymograph } from "../watch/kymograph";
import { type Look, LookControls, lookOf } from "../watch/look";
import { Outcome } from "../watch/outcome";
import { Parameters, useUsual } from "../watch/parameters";
import { Player } from "../watch/player";
import { usePoke } from "../watch/poke";
import { frameAt, type Run, useRun } from "../watch/run";
import { Timelines } from "../watch/timelines";

function Origin({ job }: { job: FullJob }): JSX.Element {
  const seconds = job.times.running_seconds;
  return (
    <p class="facts">
      <span>Job {job.id}</span>
      {job.owner && <a href={link("jobs", { owner: job.owner })}>{job.owner}</a>}
      <span>{when(job.times.created)}</span>
      {seconds > 0 && <span>ran {duration(seconds)}</span>}
      {job.sweep && <a href={link(`sweeps/${job.sweep}`)}>in sweep {job.sweep}</a>}
      {job.parent && (
        <a href={link(`jobs/${job.parent.id}`, { t: job.parent.t })}>branch of job {job.parent.id}</a>
      )}
      {job.tags.map((tag) => (
        <a key={tag} href={link("jobs", { tag })}>
          {tagText(tag)}
        </a>
      ))}
    </p>
  );
}

function Details({ job, look, clock }: { job: FullJob; look: Look; clock: Clock }): JSX.Element | null {
  const { cells, contacts } = job.summary ?? {};
  const { units } = job.spec;
  if (!cells && !contacts) return null;
  return (
    <div class={cells && contacts ? "halves" : ""}>
      {cells && <CellRows cells={cells} units={units} chosen={look.cell} />}
      {contacts && <Contacts contacts={contacts} lone={!cells} units={units} seek={clock.seek} />}
    </div>
  );
}

function Screen({ runs, look, clock }: { runs: [Run]; look: Look; clock: Clock }): JSX.Element {
  const [run] = runs;
  const extent = useExtent(runs);
  const [poking, setPoking] = useState(false);
  const paused = poking && !clock.playing ? run.frames[frameAt(run.frames, clock.t)] : undefined;
  const poke = usePoke(run, paused, look);
  const switchPoking = (on: boolean): void => {
    clock.seek(clock.t);
    setPoking(on);
  };
  return (
    <section class="panel screen" aria-label="Player">
      <Player run={run} clock={clock} look={look} extent={extent} tool={poke} />
      <div class="row nowrap">
        <Transport clock={clock} run={run} />
        {run.frames.length > 0 && (
          <Toggle on={Boolean(poke)} onChange={switchPoking}>
            Poke
          </Toggle>
        )}
      </div>
      {poke?.panel}
      <LookControls look={look} runs={runs} />
    </section>
  );
}

interface Props {
  run: Run;
  query: Route["query"];
  error: Error | undefined;
}

function Watch({ run, query, error }: Props): JSX.Element {
  const { job, frames } = run;
  const runs = useMemo((): [Run] => [run], [run]);
  const [clock, look, usual] = [useClock(runs, query), lookOf(query, runs), useUsual(job)];
  // The clock draws this view anew for each frame, and a colony has thousands of parameters.
  const parameters = useMemo(() => <Parameters job={job} usual={usual} />, [job.spec, usual]);
  const details = useMemo(
    () => <Details job={job} look={look} clock={clock} />,
    [job, look.cell, clock.reached],
  );
  useTitle(titleOf(job));
  return (
    <>
      <div class="heading">
        <div>
          <div class="row">
            <h1>{titleOf(job)}</h1>
            <StateBadge state={job.state} />
          </div>
          <Origin job={job} />
        </div>
        <Actions job={job} />
      </div>
      <Problem error={error} />
      <Notes {...job} />
      <div class="watch">
        <Screen runs={runs} look={look} clock={clock} />
        <section class="panel result" aria-label="Outcome">
          <Outcome job={job} usual={usual} />
        </section>
        <section class="panel plots" aria-label="Plots">
          <Timelines runs={runs} clock={clock} cell={look.cell} />
          <Kymograph run={run} clock={clock} cell={look.cell} />
        </section>
      </div>
      {details}
      {frames.length > 0 && (
        <section class="panel" aria-label="Downloads">
          <Downloads
            job={job}
            frame={frameAt(frames, clock.t)}
            span={[frames[0]?.t ?? 0, frames[frames.length - 1]?.t ?? 0]}
            look={look}
          />
        </section>
      )}
      <section class="panel" aria-label="Parameters">
        {parameters}
      </section>
    </>
  );
}

export function JobView({ id, query }: { id: string; query: Route["query"] }): JSX.Element {
  const run = useRun(id);
  return run.data ? <Watch run={run.data} query={query} error={run.error} /> : <Waiting on={run} />;
}
