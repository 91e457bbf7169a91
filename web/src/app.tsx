import { type JSX, render } from "preact";
import { useCallback, useEffect, useState } from "preact/hooks";
import { call, messageOf, type Session } from "./api";
import { connect, useChanges } from "./events";
import { JobList } from "./job-list";
import { JobView } from "./job-view";
import { Launcher } from "./launcher";
import { Login } from "./login";
import "./app.css";

function useSelectedJob(): string | undefined {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  return /^#\/jobs\/(\d+)$/.exec(hash)?.[1];
}

function Workbench({ session, onDoubt }: { session: Session; onDoubt: () => void }): JSX.Element {
  const selected = useSelectedJob();
  const [lost, setLost] = useState(false);
  const [paused, setPaused] = useState<string | null>(null);
  useChanges((change) => {
    if (change.type === "queue") setPaused(change.paused);
    if (change.type === "lost") {
      setLost(true);
      onDoubt();
    }
    if (change.type === "connected") {
      setLost(false);
      call<{ paused: string | null }>("GET", "status").then(
        (status) => setPaused(status.paused),
        () => setLost(true),
      );
    }
  });
  useEffect(connect, []);
  return (
    <main>
      <div class="banners" role="status">
        {lost && <p class="notice">The connection to the server is lost. Trying again…</p>}
        {paused && <p class="notice">The queue is paused: {paused}</p>}
      </div>
      <div class="side">
        <Launcher />
        <JobList selected={selected} />
      </div>
      {selected ? (
        <JobView key={selected} id={selected} session={session} />
      ) : (
        <section class="panel welcome">
          <h2>Watch a cell crawl</h2>
          <p>Run a preset, or choose a job from the list. Jobs sent by curl appear here too:</p>
          <pre>{`curl -d '{"preset":"crescent"}' ${new URL("api/v1/jobs", location.href)}`}</pre>
        </section>
      )}
    </main>
  );
}

function App(): JSX.Element {
  const [session, setSession] = useState<Session>();
  const [problem, setProblem] = useState("");
  const refresh = useCallback((): void => {
    call<Session>("GET", "session").then(setSession, (error) => setProblem(messageOf(error)));
  }, []);
  useEffect(refresh, []);
  return (
    <>
      <header>
        <h1>
          <a href="#/">
            <img src="assets/icon.svg" alt="" width="22" height="22" /> Kerato
          </a>
        </h1>
        {session?.user && (
          <span>
            {session.user}{" "}
            <button type="button" onClick={() => call("DELETE", "session").then(refresh, refresh)}>
              Log out
            </button>
          </span>
        )}
      </header>
      {!session ? (
        <main class="narrow">{problem ? <p role="alert">{problem}</p> : <p>Loading…</p>}</main>
      ) : session.accounts && !session.user ? (
        <Login onLogin={setSession} />
      ) : (
        <Workbench session={session} onDoubt={refresh} />
      )}
    </>
  );
}

const root = document.getElementById("app");
if (root) render(<App />, root);
