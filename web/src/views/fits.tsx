/** A place to drop a mask, and the fits so far. */
import type { JSX } from "preact";
import { count } from "../core/format";
import { type Route, useTitle } from "../core/route";
import type { Fit } from "../core/types";
import { FitStanding } from "../fit/standing";
import { Upload } from "../fit/upload";
import { WorkList } from "../work/page";

export function FitsView({ query }: { query: Route["query"] }): JSX.Element {
  useTitle("Fit");
  return (
    <>
      <h1>Which parameters look like my cell?</h1>
      <Upload />
      <WorkList<Fit>
        collection="fits"
        title="Fits"
        query={query}
        rowOf={(fit) => ({ facts: [count(fit.cells, "cell")], standing: <FitStanding fit={fit} /> })}
      />
    </>
  );
}
