/** A job's files. Pictures and movies take the player's look. */
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { apiUrl, type Query, send, withQuery } from "../core/api";
import { useAction } from "../core/resource";
import type { FullJob, Pair, Units } from "../core/types";
import { unitOf } from "../core/units";
import { Problem } from "../parts/feedback";
import { Download, Figure } from "../parts/figure";
import { COLUMNS_OPTION, scaleBarOption, timesOption } from "../parts/figure-options";
import { Methods } from "../parts/methods";
import type { Look } from "./look";

/** One byte of the file shows that it is there. */
async function untilWritten(path: string, signal: AbortSignal, tell: (share: number) => void): Promise<void> {
  for (;;) {
    const reply = await send(`${path}${path.includes("?") ? "&" : "?"}wait=0.5`, {
      headers: { Range: "bytes=0-0" },
      cache: "no-store",
      signal,
    });
    if (reply.status !== 202) return;
    tell((await reply.json()).progress);
  }
}

/** The server may need a while to write these. */
export function Export({ path, title }: { path: string; title: string }): JSX.Element {
  const [progress, setProgress] = useState(0);
  const action = useAction();
  const wanted = useRef<{ path: string; polling: AbortController }>();
  const cancel = (): void => {
    if (!wanted.current) return;
    wanted.current.polling.abort();
    // If this is lost, the server stops by itself an export that nobody asks for.
    send(wanted.current.path, { method: "DELETE" }).catch(() => undefined);
    wanted.current = undefined;
  };
  useEffect(() => cancel, []);
  const fetchFile = async (): Promise<void> => {
    const polling = new AbortController();
    wanted.current = { path, polling };
    setProgress(0);
    try {
      await untilWritten(path, polling.signal, setProgress);
      Object.assign(document.createElement("a"), { href: apiUrl(path), download: "" }).click();
    } catch (error) {
      if (!polling.signal.aborted) throw error;
    } finally {
      wanted.current = undefined;
    }
  };
  return (
    <>
      <button type="button" disabled={action.busy} onClick={() => action.run(fetchFile)}>
        {title}
        {action.busy && ` ${Math.floor(100 * progress)}%`}
      </button>
      {action.busy && (
        <button type="button" class="quiet" aria-label={`Cancel ${title}`} onClick={cancel}>
          Cancel
        </button>
      )}
      <Problem error={action.error} />
    </>
  );
}

interface Props {
  job: FullJob;
  frame: number;
  /** The times of the first frame and of the latest. */
  span: Pair;
  look: Look;
}

/** Tables come in the units that the page shows. Their columns' names say which. */
export const unitsQuery = (units: Units): Query => ({
  units: Object.keys(units ?? {}).length > 0 ? "true" : "",
});

const lookQuery = ({ layers, whole, cell }: Look): Query => ({
  layers: layers.join(),
  ...(whole ? { camera: "path" } : { cell }),
});

function Figures({ job, frame, span, look }: Props): JSX.Element {
  const path = `jobs/${job.id}`;
  const bar = scaleBarOption(unitOf(job.spec.units, "length"));
  const strip = [
    timesOption(unitOf(job.spec.units, "time"), span, job.spec.output.frame_interval),
    COLUMNS_OPTION,
    bar,
  ];
  return (
    <>
      <Figure
        label="Frame"
        title="This frame"
        path={`${path}/frames/${frame}`}
        query={lookQuery(look)}
        options={[bar]}
      />
      <Figure
        label="Strip"
        title="A strip of frames"
        path={`${path}/strip`}
        query={{ layers: look.layers.join(), cell: look.cell }}
        options={strip}
      />
      <Figure
        label="Overview"
        title="The whole run"
        path={`${path}/overview`}
        query={{ cell: look.cell }}
        options={[bar]}
      />
      <Figure
        label="Kymograph"
        title="The kymograph"
        path={`${path}/kymograph`}
        query={{ cell: look.cell }}
      />
    </>
  );
}

export function Downloads({ job, frame, span, look }: Props): JSX.Element {
  const own = (name: string): string => `jobs/${job.id}/${name}`;
  const table = (name: string): string => withQuery(own(name), unitsQuery(job.spec.units));
  return (
    <dl class="downloads">
      <div>
        <dt>Figures</dt>
        <dd>
          <Figures span={span} job={job} frame={frame} look={look} />
        </dd>
      </div>
      <div>
        <dt>Movies</dt>
        <dd>
          <Export path={withQuery(own("movie.gif"), lookQuery(look))} title="GIF" />
          <Export path={withQuery(own("movie.mp4"), lookQuery(look))} title="MP4" />
        </dd>
      </div>
      <div>
        <dt>For Fiji</dt>
        <dd>
          <Export path={own("rois.zip")} title="ROI set" />
          <Export path={own("masks.tif")} title="Mask stack" />
        </dd>
      </div>
      <div>
        <dt>Data</dt>
        <dd>
          <Download path={table("track.csv")} title="Track" />
          <Download path={table("outlines.csv")} title="Outlines" />
          <Export path={own(`fields.nc?frames=${frame}`)} title="Fields of this frame" />
          <Download path={own("spec.json?labels=true")} title="Spec" />
          <Download path={own("log")} title="Log" />
          <Export path={own("archive.zip")} title="All as zip" />
          {job.state === "succeeded" && <Methods path={`jobs/${job.id}`} />}
        </dd>
      </div>
    </dl>
  );
}
