/** A place to drop a mask, and the fits so far. */
import type { JSX } from "preact";
import { withQuery } from "../core/api";
import { count } from "../core/format";
import { useResource } from "../core/resource";
import { type Route, useTitle } from "../core/route";
import type { Fit } from "../core/types";
import { FitStanding, fitTitle } from "../fit/standing";
import { Upload } from "../fit/upload";
import { Pager, type Row, Search, Table } from "../parts/listing";
import { BulkActions, useSelection } from "../parts/selection";

const rowOf = (fit: Fit): Row => ({
  picture: null,
  title: fitTitle(fit),
  facts: [`fit ${fit.id}`, count(fit.cells, "cell"), fit.pinned && "pinned"],
  standing: <FitStanding fit={fit} />,
});

export function FitsView({ query }: { query: Route["query"] }): JSX.Element {
  const { name, owner, tag, cursor } = query;
  const page = useResource<{ fits: Fit[]; next: string | null }>(
    withQuery("fits", { name, owner, tag, cursor }),
    {
      on: ({ type }) => type === "fit" || type === "deleted",
      pause: 500,
    },
  );
  const fits = (page.data?.fits ?? []).map((fit) => ({ ...fit, path: `fits/${fit.id}` }));
  const selection = useSelection(fits);
  useTitle("Fit");
  return (
    <>
      <h1>Which parameters look like my cell?</h1>
      <Upload />
      <section class="panel" aria-label="Fits">
        <div class="row toolbar">
          <Search query={query} by="name or notes" />
          <BulkActions chosen={selection.chosen} />
        </div>
        <Table title="Fit" page={page} items={fits} selection={selection} rowOf={rowOf}>
          <p>{name || owner || tag ? "No fit matches." : "There are no fits yet."}</p>
        </Table>
        <Pager path="fits" query={query} next={page.data?.next ?? null} />
      </section>
    </>
  );
}
