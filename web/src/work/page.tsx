/** What the pages of fits, analyses and diagrams share: a list of them, and the frame around one. */
import type { ComponentChildren, JSX } from "preact";
import { call, withQuery } from "../core/api";
import { mayChange, useKnown } from "../core/context";
import { NOUNS, type WorkCollection } from "../core/events";
import { duration, tagText, when } from "../core/format";
import { type Resource, useAction, useResource } from "../core/resource";
import { go, link, type Route, useTitle } from "../core/route";
import type { Work } from "../core/types";
import { CancelOrResume } from "../parts/action";
import { Ask, Toggle } from "../parts/controls";
import { Problem, StateBadge } from "../parts/feedback";
import { EditLabels, Notes } from "../parts/labels";
import { Pager, type Row, Search, Table } from "../parts/listing";
import { BulkActions, useSelection } from "../parts/selection";
import { Failure } from "../watch/outcome";

const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

export const workTitle = (collection: WorkCollection, work: Work): string =>
  work.name || `${capital(NOUNS[collection])} ${work.id}`;

export function useWork<T extends Work>(collection: WorkCollection, id: string): Resource<T> {
  const resource = useResource<T>(`${collection}/${encodeURIComponent(id)}`, {
    on: (change) => (change.type === NOUNS[collection] || change.type === "deleted") && change.id === id,
  });
  useTitle(resource.data ? workTitle(collection, resource.data) : capital(NOUNS[collection]));
  return resource;
}

interface Props {
  collection: WorkCollection;
  work: Work;
  children?: ComponentChildren;
}

function Actions({ collection, work, children }: Props): JSX.Element {
  const own = mayChange(useKnown().session, work);
  const action = useAction();
  const path = `${collection}/${work.id}`;
  return (
    <>
      <div class="row tight">
        {children}
        {own && <EditLabels path={path} labels={work} />}
        {own && (
          <Toggle on={work.pinned} onChange={(pinned) => action.run(() => call("PATCH", path, { pinned }))}>
            Pin
          </Toggle>
        )}
        {own && <CancelOrResume action={action} path={path} state={work.state} />}
        {own && (
          <Ask
            label="Delete"
            title={`Delete ${NOUNS[collection]} ${work.id}?`}
            danger
            act={() => call("DELETE", path).then(() => go(collection))}
          >
            <p>Its files and results go with it, for good.</p>
          </Ask>
        )}
      </div>
      <Problem error={action.error} />
    </>
  );
}

/** `children` are its own buttons. */
export function WorkHeading({ collection, work, children }: Props): JSX.Element {
  return (
    <>
      <div class="heading">
        <div>
          <div class="row">
            <h1>{workTitle(collection, work)}</h1>
            <StateBadge state={work.state} />
          </div>
          <p class="facts">
            <span>
              {capital(NOUNS[collection])} {work.id}
            </span>
            {work.owner && <span>{work.owner}</span>}
            <span>{when(work.times.created)}</span>
            {work.times.running_seconds > 0 && <span>ran {duration(work.times.running_seconds)}</span>}
            {work.tags.map((tag) => (
              <a key={tag} href={link(collection, { tag })}>
                {tagText(tag)}
              </a>
            ))}
          </p>
        </div>
        <Actions collection={collection} work={work}>
          {children}
        </Actions>
      </div>
      <Notes {...work} />
    </>
  );
}

/** `done` is such as "3 of 5 cells done". */
export function Progress({
  collection,
  work,
  doing,
  done,
}: Props & { doing: string; done: string }): JSX.Element {
  return (
    <section class="panel" aria-label="Progress">
      {work.error && (
        <Failure noun={NOUNS[collection]} path={`${collection}/${work.id}`} error={work.error} />
      )}
      {work.state === "queued" && <p class="lead">Waiting for a worker.</p>}
      {work.state === "cancelled" && <p class="lead">Cancelled, with {done}. Resume goes on from there.</p>}
      {work.state === "running" && (
        <>
          <p class="lead">
            {doing}: {Math.floor(100 * work.progress)}%, {done}.
          </p>
          <progress aria-label="Progress" value={work.progress} />
        </>
      )}
    </section>
  );
}

interface ListProps<T> {
  collection: WorkCollection;
  /** Of several. */
  title: string;
  query: Route["query"];
  rowOf: (work: T) => Pick<Row, "facts" | "standing">;
}

export function WorkList<T extends Work>({ collection, title, query, rowOf }: ListProps<T>): JSX.Element {
  const { name, owner, tag, cursor } = query;
  const noun = NOUNS[collection];
  const page = useResource<Record<WorkCollection, T[]> & { next: string | null }>(
    withQuery(collection, { name, owner, tag, cursor }),
    { on: ({ type }) => type === noun || type === "deleted", pause: 500 },
  );
  const items = (page.data?.[collection] ?? []).map((work) => ({
    ...work,
    path: `${collection}/${work.id}`,
  }));
  const selection = useSelection(items);
  const wholeRow = (work: T): Row => {
    const { facts, standing } = rowOf(work);
    return {
      picture: null,
      title: workTitle(collection, work),
      facts: [`${noun} ${work.id}`, ...facts, work.pinned && "pinned"],
      standing,
    };
  };
  return (
    <section class="panel" aria-label={title}>
      <div class="row toolbar">
        <Search query={query} by="name or notes" />
        <BulkActions chosen={selection.chosen} />
      </div>
      <Table title={capital(noun)} page={page} items={items} selection={selection} rowOf={wholeRow}>
        <p>{name || owner || tag ? `No ${noun} matches.` : `There are no ${title.toLowerCase()} yet.`}</p>
      </Table>
      <Pager path={collection} query={query} next={page.data?.next ?? null} />
    </section>
  );
}
