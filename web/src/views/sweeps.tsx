/** All sweeps and convergence checks, a page at a time. */
import type { JSX } from "preact";
import { withQuery } from "../core/api";
import { useKnown } from "../core/context";
import { count, isOver, when } from "../core/format";
import { useResource } from "../core/resource";
import { link, type Route, useTitle } from "../core/route";
import type { Job, Sweep } from "../core/types";
import { Empty, Waiting } from "../parts/feedback";
import { BulkActions, Load, Pager, Search, useSelection } from "../parts/listing";
import { Silhouette, Thumbnail } from "../stage/thumbnail";
import { SweepStanding, sweepTitle } from "../study/standing";

function Cover({ sweep }: { sweep: Sweep }): JSX.Element {
  const { data } = useResource<{ jobs: Job[] }>(`jobs?sweep=${sweep.id}&state=succeeded&limit=1`, {
    version: isOver(sweep) || sweep.counts.succeeded > 0,
  });
  return data?.jobs[0] ? <Thumbnail job={data.jobs[0]} /> : <Silhouette contours={[]} side={34} />;
}

export function SweepsView({ query }: { query: Route["query"] }): JSX.Element {
  const { accounts } = useKnown().session;
  const { name, owner, cursor } = query;
  const page = useResource<{ sweeps: Sweep[]; next: string | null }>(
    withQuery("sweeps", { name, owner, cursor }),
    { on: () => true, pause: 500 },
  );
  const sweeps = page.data?.sweeps ?? [];
  const { chosen, all, box } = useSelection(sweeps, "sweep");
  useTitle("Sweeps");
  return (
    <>
      <div class="heading">
        <h1>Sweeps</h1>
        <Load />
      </div>
      <section class="panel" aria-label="Sweeps">
        <div class="row toolbar">
          <Search query={query} by="name" />
          <BulkActions chosen={chosen} noun="sweep" />
        </div>
        {!page.data ? (
          <Waiting on={page} />
        ) : sweeps.length === 0 ? (
          <Empty>
            <p>
              {name || owner ? "No sweep fits." : "There are no sweeps yet."} To make one,{" "}
              <a href={link("new")}>compose a job</a> and press Sweep beside any field.
            </p>
          </Empty>
        ) : (
          <table class="list">
            <thead>
              <tr>
                <td class="narrow">{all}</td>
                <th colSpan={2}>Sweep</th>
                <th class="wide">State</th>
                {accounts && <th class="optional">Owner</th>}
                <th class="optional right">Submitted</th>
              </tr>
            </thead>
            <tbody>
              {sweeps.map((sweep) => (
                <tr key={sweep.id}>
                  <td class="narrow">{box(sweep)}</td>
                  <td class="narrow">
                    <Cover sweep={sweep} />
                  </td>
                  <td class="title">
                    <a class="brief" href={link(`sweeps/${sweep.id}`)}>
                      {sweepTitle(sweep)}
                    </a>
                    <p class="facts">
                      <span>{sweep.id}</span>
                      <span>{count(sweep.total, "job")}</span>
                      {sweep.name && <span>{sweep.fields.join(", ")}</span>}
                    </p>
                  </td>
                  <td class="wide">
                    <SweepStanding sweep={sweep} />
                  </td>
                  {accounts && <td class="optional">{sweep.owner}</td>}
                  <td class="optional right hint">{when(sweep.times.created)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
        <Pager path="sweeps" query={query} next={page.data?.next ?? null} />
      </section>
    </>
  );
}
