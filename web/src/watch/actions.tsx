/** What can be done with a job. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { asApiError, call } from "../core/api";
import { mayChange, useKnown, useWording } from "../core/context";
import { isOver, rounded } from "../core/format";
import { useAction } from "../core/resource";
import { go, link } from "../core/route";
import type { FullJob } from "../core/types";
import { inUnit, unitOf } from "../core/units";
import { wordedError } from "../core/wording";
import { ActionButton, CancelOrResume } from "../parts/action";
import { Ask, QuantityInput, Toggle } from "../parts/controls";
import { Problem } from "../parts/feedback";
import { EditLabels } from "../parts/labels";
import { EditUnits } from "./units";

function Extend({ job }: { job: FullJob }): JSX.Element {
  const time = unitOf(job.spec.units, "time");
  const doubled = rounded(2 * job.t - (job.spec.start?.t ?? 0));
  const [end, setEnd] = useState(doubled);
  const wording = {
    ...useWording(job.spec.units),
    labels: { "time.end": "The new end time", "start.t": "the last frame" },
  };
  const extend = (): Promise<void> =>
    call<FullJob>("POST", `jobs/${job.id}/extend`, { end }).then(
      ({ id }) => go(`jobs/${id}`),
      (error) => Promise.reject(wordedError(wording, asApiError(error))),
    );
  return (
    <Ask label="Extend" title="Extend the run" reset={() => setEnd(doubled)} act={extend}>
      <p>A new job goes on from the last frame, at t = {inUnit(job.t, time, 5)}.</p>
      <QuantityInput unit={time} label="New end time" value={end} onChange={setEnd} />
    </Ask>
  );
}

export function Actions({ job }: { job: FullJob }): JSX.Element {
  const own = mayChange(useKnown().session, job);
  const action = useAction();
  const path = `jobs/${job.id}`;
  const canGoOn = isOver(job) && job.frames > 0 && (job.summary?.ending ?? "end_time") === "end_time";
  return (
    <>
      <div class="row tight">
        <a class="button" href={link("new", { from: job.id })}>
          Rerun with changes
        </a>
        {canGoOn && <Extend job={job} />}
        {own && <EditLabels path={path} labels={job} />}
        {own && <EditUnits path={path} units={job.spec.units} />}
        <ActionButton
          action={action}
          work={() => call<{ id: string }>("POST", `${path}/check`).then(({ id }) => go(`sweeps/${id}`))}
          hint="Is this real, or the numerics? Reruns it finer, and turned."
        >
          Check convergence
        </ActionButton>
        <a class="button" href={link("compare", { jobs: [job.parent?.id, job.id].filter(Boolean).join() })}>
          Compare
        </a>
        {own && (
          <Toggle on={job.pinned} onChange={(pinned) => action.run(() => call("PATCH", path, { pinned }))}>
            Pin
          </Toggle>
        )}
        {own && <CancelOrResume action={action} path={path} state={job.state} />}
        {own && (
          <Ask
            label="Delete"
            title={`Delete job ${job.id}?`}
            danger
            act={() => call("DELETE", path).then(() => go("jobs"))}
          >
            <p>Its results go with it, for good. Its branches stay.</p>
            {job.pinned && <p class="notice">This job is pinned.</p>}
          </Ask>
        )}
      </div>
      <Problem error={action.error} />
    </>
  );
}
