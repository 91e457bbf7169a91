import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call, messageOf, type Session } from "./api";

export function Login({ onLogin }: { onLogin: (session: Session) => void }): JSX.Element {
  const [token, setToken] = useState("");
  const [problem, setProblem] = useState("");
  const submit = (event: Event): void => {
    event.preventDefault();
    call<Session>("POST", "session", { token }).then(onLogin, (error) => setProblem(messageOf(error)));
  };
  return (
    <main class="narrow">
      <form class="panel" onSubmit={submit}>
        <h2>Log in</h2>
        <label>
          Token
          <input
            type="password"
            autocomplete="current-password"
            required
            value={token}
            onInput={(event) => setToken(event.currentTarget.value)}
          />
        </label>
        <p class="hint">
          An admin makes one with <code>keratod user add NAME</code>.
        </p>
        {problem && <p role="alert">{problem}</p>}
        <button type="submit" class="primary">
          Log in
        </button>
      </form>
    </main>
  );
}
