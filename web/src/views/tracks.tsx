/** Track statistics: a form for new ones, those so far, and one of them. */
import type { JSX } from "preact";
import { count } from "../core/format";
import { type Route, useTitle } from "../core/route";
import type { Analysis, TrackReport } from "../core/types";
import { StateBadge, Waiting } from "../parts/feedback";
import { Download } from "../parts/figure";
import { Repeat, Sources } from "../tracks/sources";
import { Statistics } from "../tracks/statistics";
import { Progress, useWork, WorkHeading, WorkList } from "../work/page";

export function AnalysesView({ query }: { query: Route["query"] }): JSX.Element {
  useTitle("Tracks");
  return (
    <>
      <h1>How do these cells move, and do the model's move alike?</h1>
      <Sources query={query} />
      <WorkList<Analysis>
        collection="tracks"
        title="Analyses"
        query={query}
        rowOf={({ cells, group_count, state }) => ({
          facts: [count(cells, "cell"), group_count && count(group_count, "group")],
          standing: <StateBadge state={state} />,
        })}
      />
    </>
  );
}

const TABLES = { cells: "Cells", groups: "Groups", msd: "MSD", tracks: "Tracks" };

export function AnalysisView({ id }: { id: string }): JSX.Element {
  const resource = useWork<Analysis>("tracks", id);
  const analysis = resource.data;
  if (!analysis) return <Waiting on={resource} />;
  const [path, report] = [`tracks/${analysis.id}`, analysis.result as TrackReport | null];
  return (
    <>
      <WorkHeading collection="tracks" work={analysis}>
        {report &&
          Object.entries(TABLES).map(([name, title]) => (
            <Download key={name} path={`${path}/${name}.csv`} title={`${title} (CSV)`} />
          ))}
        <Repeat analysis={analysis} />
      </WorkHeading>
      {report ? (
        <Statistics report={report} path={path} />
      ) : (
        <Progress
          collection="tracks"
          work={analysis}
          doing="Measuring"
          done={`${analysis.cells_done} of ${count(analysis.cells, "cell")} done`}
        />
      )}
    </>
  );
}
