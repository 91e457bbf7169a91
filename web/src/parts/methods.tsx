/** A paragraph for a paper's methods. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { send } from "../core/api";
import { useAction } from "../core/resource";
import { CopyButton, Dialog } from "./controls";
import { Problem } from "./feedback";

function Paragraph({ path, close }: { path: string; close: () => void }): JSX.Element {
  const [text, setText] = useState("");
  const action = useAction();
  useEffect(() => void action.run(async () => setText(await (await send(`${path}/methods`)).text())), [path]);
  return (
    <div class="stack">
      <h2>For your paper's methods</h2>
      {text.split("\n\n").map((paragraph) => (
        <p key={paragraph}>{paragraph}</p>
      ))}
      <Problem error={action.error} />
      <div class="row end">
        {text && <CopyButton label="Copy" text={text} />}
        <button type="button" onClick={close}>
          Close
        </button>
      </div>
    </div>
  );
}

/** `path` is that of a job, a sweep or a diagram. */
export function Methods({ path }: { path: string }): JSX.Element {
  return (
    <Dialog label="Methods" title="For your paper's methods" kind="wide">
      {(close) => <Paragraph path={path} close={close} />}
    </Dialog>
  );
}
