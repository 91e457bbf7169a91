/** Up to four runs on one clock. */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { titleOf, valueText } from "../core/format";
import { useResource } from "../core/resource";
import { go, link, type Route, useTitle } from "../core/route";
import type { FullJob, Job, Units } from "../core/types";
import { commonUnits, isReal, unitOf } from "../core/units";
import { Select } from "../parts/controls";
import { Empty, Problem, StateBadge, Waiting } from "../parts/feedback";
import { JOB_SEARCH } from "../parts/listing";
import { CurveKey } from "../parts/plot";
import { Transport, useClock } from "../watch/clock";
import { Differences } from "../watch/differences";
import { useExtent } from "../watch/extent";
import { LookControls, lookOf } from "../watch/look";
import { Player } from "../watch/player";
import { MOST_COMPARED, type Run, useRun } from "../watch/run";
import { useSharedScales } from "../watch/scales";
import { Timelines } from "../watch/timelines";

const withUnits = (run: Run, units: Units): Run => ({
  ...run,
  job: { ...run.job, spec: { ...run.job.spec, units } } as FullJob,
});

function SideBySide({
  given,
  query,
  drop,
}: {
  given: Run[];
  query: Route["query"];
  drop: (id: string) => void;
}): JSX.Element {
  const units = commonUnits(given.map(({ job }) => job.spec.units));
  const runs = useMemo(() => given.map((run) => withUnits(run, units)), [given]);
  const lost = (["length", "time"] as const).filter(
    (kind) => !isReal(unitOf(units, kind)) && given.some(({ job }) => isReal(unitOf(job.spec.units, kind))),
  );
  const [clock, look, extent] = [useClock(runs, query), lookOf(query, runs), useExtent(runs)];
  const shared = useSharedScales(runs.map(({ job }) => job.id));
  return (
    <>
      {lost.length > 0 && (
        <p class="notice">These jobs do not share a unit of {lost.join(" or ")}, so all show the model's.</p>
      )}
      <section class="panel screen" aria-label="Players">
        <div class={`players of-${runs.length}`}>
          {runs.map((run, k) => (
            <div key={run.job.id} class="stack">
              <div class="row nowrap">
                <CurveKey index={k} />
                <a class="clipped" href={link(`jobs/${run.job.id}`)}>
                  {run.job.id} · {titleOf(run.job)}
                </a>
                <StateBadge state={run.job.state} />
                <button
                  type="button"
                  class="quiet push"
                  aria-label={`Remove job ${run.job.id}`}
                  onClick={() => drop(run.job.id)}
                >
                  ×
                </button>
              </div>
              <Player run={run} clock={clock} look={look} extent={extent} shared={shared} />
            </div>
          ))}
        </div>
        <Transport clock={clock} run={runs[0] as Run} />
        <LookControls look={look} runs={runs} />
      </section>
      <div class="halves">
        <section class="panel plots" aria-label="Plots">
          <Timelines runs={runs} clock={clock} cell={look.cell} />
        </section>
        <section class="panel">
          <h2>What differs</h2>
          <Differences runs={runs} />
        </section>
      </div>
    </>
  );
}

function AddJob({ ids, add }: { ids: string[]; add: (id: string) => void }): JSX.Element {
  const [name, setName] = useState("");
  const [picked, setPicked] = useState("");
  const { data } = useResource<{ jobs: Job[] }>(`jobs?name=${encodeURIComponent(name)}`);
  const others = (data?.jobs ?? []).filter(({ id }) => !ids.includes(id));
  const chosen = others.find(({ id }) => id === picked) ?? others[0];
  return (
    <div class="row">
      <input
        type="search"
        aria-label={`Search by ${JOB_SEARCH}`}
        placeholder={`Search by ${JOB_SEARCH}`}
        value={name}
        onInput={(event) => setName(event.currentTarget.value)}
      />
      <Select
        label="Job"
        value={chosen?.id ?? ""}
        options={
          chosen
            ? others.map((job) => [job.id, `${job.id} · ${valueText(titleOf(job))}`])
            : [["", "No other job"]]
        }
        onChange={setPicked}
      />
      <button type="button" disabled={!chosen} onClick={() => chosen && add(chosen.id)}>
        Add
      </button>
    </div>
  );
}

export function CompareView({ query }: { query: Route["query"] }): JSX.Element {
  const ids = [...new Set((query.jobs ?? "").split(",").filter(Boolean))].slice(0, MOST_COMPARED);
  const wanted = [useRun(ids[0]), useRun(ids[1]), useRun(ids[2]), useRun(ids[3])];
  const runs = useMemo(
    () => wanted.flatMap(({ data }) => data ?? []),
    wanted.map(({ data }) => data),
  );
  const show = (jobs: string[]): void => go("compare", { ...query, jobs: jobs.join() });
  const loading = wanted.slice(0, ids.length).find(({ data, error }) => !data && !error);
  const places = ids.filter((_, k) => wanted[k]?.error?.status !== 404); // a deleted job gives up its own
  useTitle("Compare");
  return (
    <>
      <div class="heading">
        <h1>Compare</h1>
        {places.length < MOST_COMPARED && <AddJob ids={ids} add={(id) => show([...places, id])} />}
      </div>
      {wanted.map(({ error }, k) => (
        <Problem key={ids[k] ?? k} error={error} />
      ))}
      {loading ? (
        <Waiting on={loading} />
      ) : runs.length > 0 ? (
        <SideBySide given={runs} query={query} drop={(id) => show(places.filter((own) => own !== id))} />
      ) : (
        <Empty>
          <p>
            Add up to four jobs, here or by ticking them in the <a href={link("jobs")}>list</a>. They play on
            one clock.
          </p>
        </Empty>
      )}
    </>
  );
}
