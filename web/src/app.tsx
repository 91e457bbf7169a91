/** The frame around all views: the login, the navigation and the server's notices. */
import { type JSX, render } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { KnownContext } from "./core/context";
import { connect, useChanges } from "./core/events";
import { sentenceOf } from "./core/format";
import { useKeptFocus, useScrollPlace } from "./core/place";
import { afterRenewal } from "./core/renewal";
import { useResource } from "./core/resource";
import { link, type Route, useRoute } from "./core/route";
import { switchTheme, useDark } from "./core/theme";
import type { Preset, Schema, Session, Status } from "./core/types";
import { Empty, Waiting } from "./parts/feedback";
import { ignoreStrayDrops } from "./parts/files";
import { Manual } from "./parts/manual";
import { AccountView, Login } from "./views/account";
import { CompareView } from "./views/compare";
import { ComposeView } from "./views/compose";
import { DiagramsView, DiagramView } from "./views/diagrams";
import { FitView } from "./views/fit";
import { FitsView } from "./views/fits";
import { JobView } from "./views/job";
import { JobsView } from "./views/jobs";
import { StartView } from "./views/start";
import { SweepView } from "./views/sweep";
import { SweepsView } from "./views/sweeps";
import { AnalysesView, AnalysisView } from "./views/tracks";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/drawing.css";
import "./styles/views.css";
import "./styles/compose.css";
import "./styles/fit.css";
import "./styles/diagram.css";

const SECTIONS = {
  "": "Start",
  new: "Compose",
  fits: "Fit",
  jobs: "Jobs",
  sweeps: "Sweeps",
  tracks: "Tracks",
  diagrams: "Diagrams",
  compare: "Compare",
};

function View({ route: { steps, query } }: { route: Route }): JSX.Element {
  const [section, id] = steps;
  if (section === "") return <StartView />;
  if (section === "new") return <ComposeView query={query} />;
  if (section === "jobs") return id ? <JobView id={id} query={query} /> : <JobsView query={query} />;
  if (section === "sweeps") return id ? <SweepView id={id} query={query} /> : <SweepsView query={query} />;
  if (section === "fits") return id ? <FitView id={id} query={query} /> : <FitsView query={query} />;
  if (section === "tracks") return id ? <AnalysisView id={id} /> : <AnalysesView query={query} />;
  if (section === "diagrams")
    return id ? <DiagramView id={id} query={query} /> : <DiagramsView query={query} />;
  if (section === "compare") return <CompareView query={query} />;
  if (section === "account") return <AccountView />;
  return (
    <Empty>
      <p>
        There is no such page. <a href={link("")}>Go to the start</a>
      </p>
    </Empty>
  );
}

function Notices({ onLost }: { onLost: () => void }): JSX.Element {
  const [failures, setFailures] = useState(0);
  const status = useResource<Status>("status", { on: () => true, pause: 2000 });
  useEffect(connect, []);
  useChanges(({ type }) => {
    if (type === "connected") setFailures(0);
    if (type === "lost") setFailures((old) => old + 1);
    if (type === "lost") onLost();
  });
  const lost = failures > 1; // a stream also ends when one replaces one's own token, and the next try succeeds
  return (
    <div class="notices" role="status">
      {lost && <p class="notice">The connection to the server is lost. Trying again…</p>}
      {status.data?.paused && <p class="notice">The queue is paused: {status.data.paused}</p>}
      {status.data?.quota_warning && <p class="notice">{sentenceOf(status.data.quota_warning)}</p>}
    </div>
  );
}

function Header({
  section,
  session,
}: {
  section: string | undefined;
  session: Session | undefined;
}): JSX.Element {
  const dark = useDark();
  const tab = (path: string, title: string): JSX.Element => (
    <a key={path} href={link(path)} aria-current={section === path ? "page" : undefined}>
      {title}
    </a>
  );
  return (
    <header>
      <a class="brand" href={link("")}>
        <img src="assets/icon.svg" alt="" width="22" height="22" /> Kerato
      </a>
      {session && (
        <nav aria-label="Sections">{Object.entries(SECTIONS).map(([path, title]) => tab(path, title))}</nav>
      )}
      <nav class="push" aria-label="You">
        <Manual>Manual</Manual>
        {session && tab("account", session.user ?? "Accounts")}
        <button type="button" class="quiet" onClick={switchTheme}>
          {dark ? "Light" : "Dark"}
        </button>
      </nav>
    </header>
  );
}

function App(): JSX.Element {
  const route = useRoute();
  const session = useResource<Session>("session", { pause: 0 });
  const schema = useResource<Schema>("schema");
  const presets = useResource<{ presets: Preset[] }>("presets");
  const known = useMemo(
    () =>
      session.data &&
      schema.data &&
      presets.data && { session: session.data, schema: schema.data, presets: presets.data.presets },
    [session.data, schema.data, presets.data],
  );
  const main = useRef<HTMLElement>(null);
  useEffect(() => addEventListener("login-ended", () => afterRenewal(session.reload)), []);
  useEffect(() => {
    if (route.visit > 0) main.current?.focus({ preventScroll: true });
  }, [route.visit]);
  useScrollPlace(route.visit);
  useKeptFocus();
  const inside = known && (known.session.user !== null || !known.session.accounts);
  return (
    <>
      <Header section={route.steps[0]} session={inside ? known.session : undefined} />
      <main ref={main} tabIndex={-1}>
        {!known && <Waiting on={[session, schema].find(({ data }) => !data) ?? presets} />}
        {known && !inside && <Login onLogin={session.reload} />}
        {inside && (
          <KnownContext.Provider value={known}>
            <Notices onLost={() => setTimeout(() => afterRenewal(session.reload), 700)} />
            <View key={route.visit} route={route} />
          </KnownContext.Provider>
        )}
      </main>
    </>
  );
}

ignoreStrayDrops();
const root = document.getElementById("app");
if (root) render(<App />, root);
