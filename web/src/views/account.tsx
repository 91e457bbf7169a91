/** Logging in, one's own token, and for an admin all accounts. */
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { KEPT_DRAFT } from "../compose/draft";
import { clearShelf } from "../compose/shelf";
import { call } from "../core/api";
import { useKnown } from "../core/context";
import { when } from "../core/format";
import { renewLogin } from "../core/renewal";
import { useAction, useResource } from "../core/resource";
import { useTitle } from "../core/route";
import { Ask, CopyButton } from "../parts/controls";
import { Problem, Waiting } from "../parts/feedback";

export function Login({ onLogin }: { onLogin: () => void }): JSX.Element {
  const [token, setToken] = useState("");
  const action = useAction();
  useTitle("Log in");
  const submit = (event: Event): void => {
    event.preventDefault();
    void action.run(() => call("POST", "session", { token: token.trim() }).then(onLogin));
  };
  return (
    <form class="panel login" onSubmit={submit}>
      <h1>Log in</h1>
      <label class="stack">
        Token
        <input
          type="password"
          autocomplete="current-password"
          required
          value={token}
          onInput={(event) => setToken(event.currentTarget.value)}
        />
      </label>
      <p class="hint">An admin of this server gives you one.</p>
      <Problem error={action.error} />
      <button type="submit" class="primary" disabled={action.busy}>
        Log in
      </button>
    </form>
  );
}

interface Token {
  name: string;
  token: string;
}

interface Member {
  name: string;
  admin: boolean;
  created: string;
}

function Rotate({ name, show }: { name: string; show: (token: Token) => void }): JSX.Element {
  const own = name === useKnown().session.user;
  const rotate = async (): Promise<void> => {
    const fresh = await call<Token>("POST", `users/${name}/token`);
    show(fresh);
    if (own) await call("POST", "session", { token: fresh.token });
  };
  return (
    <Ask
      label="New token"
      title={own ? "Replace your token?" : `Replace the token of ${name}?`}
      act={() => renewLogin(rotate)}
    >
      <p>
        The old one stops working, and so do the logins that were made with it{own && ", except this one"}.
      </p>
    </Ask>
  );
}

function AddMember({ show, onAdded }: { show: (token: Token) => void; onAdded: () => void }): JSX.Element {
  const action = useAction();
  const add = (event: Event): void => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    const given = new FormData(form);
    void action.run(async () => {
      show(await call<Token>("POST", "users", { name: given.get("name"), admin: given.has("admin") }));
      form.reset();
      onAdded();
    });
  };
  return (
    <>
      {" "}
      <form class="row" onSubmit={add}>
        <input
          type="text"
          name="name"
          aria-label="Name of a new member"
          placeholder="Name"
          autocomplete="off"
          required
        />
        <label class="inline">
          <input type="checkbox" name="admin" /> Admin
        </label>
        <button type="submit" disabled={action.busy}>
          Add member
        </button>
      </form>
      <Problem error={action.error} />
    </>
  );
}

function Members({ show }: { show: (token: Token) => void }): JSX.Element {
  const { user } = useKnown().session;
  const members = useResource<{ users: Member[] }>("users");
  return (
    <section class="panel">
      <h2>Accounts</h2>
      {!members.data && <Waiting on={members} />}
      <table class="list">
        <tbody>
          {members.data?.users.map(({ name, admin, created }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{admin ? "admin" : "member"}</td>
              <td class="optional hint">since {when(created)}</td>
              <td>
                {name !== user && (
                  <div class="row tight end">
                    <Rotate name={name} show={show} />
                    <Ask
                      label="Remove"
                      title={`Remove ${name}?`}
                      danger
                      act={() => call("DELETE", `users/${name}`).then(members.reload)}
                    >
                      <p>The token stops working. The jobs stay.</p>
                    </Ask>
                  </div>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <AddMember show={show} onAdded={members.reload} />
    </section>
  );
}

/** It comes into sight, and stays for as long as the page does. */
function FreshToken({ name, token }: Token): JSX.Element {
  const notice = useRef<HTMLDivElement>(null);
  useEffect(() => void notice.current?.scrollIntoView({ block: "nearest" }), []);
  return (
    <div class="notice stack" role="status" ref={notice}>
      <p>The token of {name}. It is shown only now.</p>
      <div class="row">
        <code class="token">{token}</code>
        <CopyButton label="Copy" text={token} />
      </div>
    </div>
  );
}

export function AccountView(): JSX.Element {
  const { user, admin } = useKnown().session;
  const [tokens, setTokens] = useState<Token[]>([]);
  const setFresh = (fresh: Token): void =>
    setTokens((old) => [...old.filter(({ name }) => name !== fresh.name), fresh]);
  const action = useAction();
  useTitle("Account");
  // A fresh page holds nothing of this user's for the next.
  const logOut = async (): Promise<void> => {
    await call("DELETE", "session");
    sessionStorage.removeItem(KEPT_DRAFT);
    await clearShelf();
    location.reload();
  };
  return (
    <div class="stack column">
      <div class="heading">
        <h1>{user ?? "Accounts"}</h1>
        {user && (
          <button type="button" onClick={() => action.run(logOut)}>
            Log out
          </button>
        )}
      </div>
      <Problem error={action.error} />
      {tokens.map((fresh) => (
        <FreshToken key={fresh.token} {...fresh} />
      ))}
      {user ? (
        <section class="panel">
          <h2>Your token</h2>
          <p>
            Scripts send it as <code>Authorization: Bearer TOKEN</code>. The server keeps only its digest, so
            a lost one must be replaced.
          </p>
          <div class="row">
            <Rotate name={user} show={setFresh} />
          </div>
        </section>
      ) : (
        <p class="panel">
          <span>
            This server has no accounts, and answers only on its own machine. Make the first there with{" "}
            <code>keratod user add NAME --admin</code>.
          </span>
        </p>
      )}
      {user && admin && <Members show={setFresh} />}
    </div>
  );
}
