import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call, type Job, messageOf, type Preset } from "./api";

export function Launcher(): JSX.Element {
  const [presets, setPresets] = useState<Preset[]>([]);
  const [preset, setPreset] = useState("crescent");
  const [name, setName] = useState("");
  const [problem, setProblem] = useState("");
  const [sending, setSending] = useState(false);
  useEffect(() => {
    call<{ presets: Preset[] }>("GET", "presets").then(
      (reply) => setPresets(reply.presets),
      (error) => setProblem(messageOf(error)),
    );
  }, []);
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    setSending(true);
    setProblem("");
    try {
      location.hash = `#/jobs/${(await call<Job>("POST", "jobs", { preset, name })).id}`;
      setName("");
    } catch (error) {
      setProblem(messageOf(error));
    }
    setSending(false);
  };
  return (
    <form class="panel" onSubmit={submit}>
      <h2>New job</h2>
      <label>
        Preset
        <select value={preset} onChange={(event) => setPreset(event.currentTarget.value)}>
          {presets.map((choice) => (
            <option key={choice.name}>{choice.name}</option>
          ))}
        </select>
      </label>
      <p class="hint">{presets.find((choice) => choice.name === preset)?.description}</p>
      <label>
        Name (optional)
        <input maxLength={200} value={name} onInput={(event) => setName(event.currentTarget.value)} />
      </label>
      {problem && <p role="alert">{problem}</p>}
      <button type="submit" class="primary" disabled={sending}>
        Run
      </button>
    </form>
  );
}
