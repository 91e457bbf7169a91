/** One sweep or convergence check. */
import type { JSX } from "preact";
import { call, withQuery } from "../core/api";
import { mayChange, useKnown } from "../core/context";
import { count, isOver, tagText, when } from "../core/format";
import { useAction, useResource } from "../core/resource";
import { go, link, type Route, useTitle } from "../core/route";
import type { FullSweep, Results } from "../core/types";
import { ActionButton } from "../parts/action";
import { Ask } from "../parts/controls";
import { Problem, Waiting } from "../parts/feedback";
import { Download } from "../parts/figure";
import { EditLabels, Notes } from "../parts/labels";
import { Methods } from "../parts/methods";
import { Pictures } from "../study/pictures";
import { SweepTracks } from "../study/population";
import { SweepStanding, sweepTitle } from "../study/standing";
import { Verdict } from "../study/verdict";
import { Export, unitsQuery } from "../watch/downloads";
import { EditUnits } from "../watch/units";

/** The sweep as it would be submitted today. Its `base` has the labels and units that it began with. */
function requestOf({
  base,
  name,
  tags,
  units,
  fields,
  values,
  combine,
  replicates,
  seed,
  draw,
}: FullSweep): string {
  return JSON.stringify({
    base: { ...base, name, tags: tags.length > 0 ? tags : undefined, units: units ?? undefined },
    vary: Object.fromEntries(fields.map((field, k) => [field, values[k]])),
    combine,
    replicates,
    seed,
    draw,
  });
}

function SweepActions({ sweep, cell }: { sweep: FullSweep; cell: string | undefined }): JSX.Element {
  const own = mayChange(useKnown().session, sweep);
  const action = useAction();
  const path = `sweeps/${sweep.id}`;

  const button = (title: string, step: string): JSX.Element => (
    <ActionButton action={action} work={() => call("POST", `${path}/${step}`)}>
      {title}
    </ActionButton>
  );
  return (
    <>
      <div class="row tight">
        <a class="button" href={link("jobs", { sweep: sweep.id })}>
          Its jobs
        </a>
        <Download path={withQuery(`${path}/results.csv`, { cell })} title="Results (CSV)" />
        {sweep.replicates && (
          <Download path={withQuery(`${path}/conditions.csv`, { cell })} title="Conditions (CSV)" />
        )}
        {!sweep.checks && isOver(sweep) && (
          <a class="button" href={link("tracks", { sweeps: sweep.id })}>
            Compare tracks
          </a>
        )}
        <Export path={withQuery(`${path}/archive.zip`, unitsQuery(sweep.units))} title="All as zip" />
        <Methods path={path} />
        {!sweep.checks && (
          <a class="button" href={link("new", { spec: requestOf(sweep) })}>
            Rerun with changes
          </a>
        )}
        {own && <EditLabels path={path} labels={sweep} />}
        {own && <EditUnits path={path} units={sweep.units} />}
        {own && !isOver(sweep) && button("Cancel", "cancel")}
        {own && sweep.counts.failed > 0 && button("Retry the failed", "retry")}
        {own && sweep.counts.cancelled > 0 && button("Resume", "retry?cancelled=true")}
        {own && (
          <Ask
            label="Delete"
            title={`Delete sweep ${sweep.id}?`}
            danger
            act={() => call("DELETE", path).then(() => go("sweeps"))}
          >
            <p>Its {count(sweep.total, "job")} and their results go with it, even pinned ones, for good.</p>
          </Ask>
        )}
      </div>
      <Problem error={action.error} />
    </>
  );
}

export function SweepView({ id, query }: { id: string; query: Route["query"] }): JSX.Element {
  const path = `sweeps/${encodeURIComponent(id)}`;
  const resource = useResource<FullSweep>(path, {
    on: (change) => change.type !== "job" || change.sweep === id,
    pause: 500,
  });
  const sweep = resource.data;
  const results = useResource<Results>(
    sweep ? withQuery(`${path}/results.json`, { cell: query.cell }) : null,
    {
      on: ({ type, sweep: owner }) => type === "job" && owner === id, // such as the verdict of a run's check
      version: JSON.stringify([sweep?.counts, sweep?.units]),
      pause: (sweep?.total ?? 0) > 500 ? 10000 : 1000,
    },
  );
  useTitle(sweep ? sweepTitle(sweep) : "Sweep");
  if (!sweep) return <Waiting on={resource} />;
  return (
    <>
      <div class="heading">
        <div>
          <div class="row">
            <h1>{sweepTitle(sweep)}</h1>
            <SweepStanding sweep={sweep} />
          </div>
          <p class="facts">
            <span>Sweep {sweep.id}</span>
            {sweep.owner && <span>{sweep.owner}</span>}
            <span>{when(sweep.times.created)}</span>
            {sweep.checks && <a href={link(`jobs/${sweep.checks}`)}>checks job {sweep.checks}</a>}
            {sweep.tags.map((tag) => (
              <a key={tag} href={link("sweeps", { tag })}>
                {tagText(tag)}
              </a>
            ))}
          </p>
        </div>
        <SweepActions sweep={sweep} cell={query.cell} />
      </div>
      <Notes {...sweep} />
      {!results.data ? (
        <Waiting on={results} />
      ) : sweep.check ? (
        <Verdict check={sweep.check} results={results.data} />
      ) : (
        <Pictures sweep={sweep} results={results.data} query={query} />
      )}
      {sweep.replicates && <SweepTracks sweep={sweep} query={query} />}
    </>
  );
}
