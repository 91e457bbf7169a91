/** Whether a draft can run, and at what cost. */
import { useEffect, useState } from "preact/hooks";
import { ApiError, asApiError, call } from "../core/api";
import { useChanges } from "../core/events";
import { commaFault } from "../core/numbers";
import { isObject, nameOf, type Path, pointerOf } from "../core/spec";
import type { Fault, Json, LawResponse } from "../core/types";
import { type Wording, wordedError, wordedFault } from "../core/wording";
import { bodyOf, type Draft, isSweep, textOf } from "./draft";

export interface Verdict {
  total?: number;
  estimate?: { seconds: number; memory_bytes: number; disk_bytes: number };
  warnings?: Fault[];
  response?: LawResponse;
  error?: ApiError;
  /** It is still that of an earlier draft. */
  stale: boolean;
}

function commaFaults(value: Json, path: Path = []): Fault[] {
  if (path.includes("name") || path.includes("tags") || path.includes("laws")) return [];
  if (Array.isArray(value)) return value.flatMap((own, k) => commaFaults(own, [...path, k]));
  if (isObject(value)) return Object.entries(value).flatMap(([key, own]) => commaFaults(own, [...path, key]));
  const fault = typeof value === "string" && commaFault(value);
  const field = path[0] === "vary" ? path[1] : nameOf(path.filter((step) => step !== "base"));
  return fault ? [{ pointer: pointerOf(path), detail: `${field}: ${fault}` }] : [];
}

/** The server knows nothing of decimal commas, and would only ask for a number. */
async function judge(draft: Draft): Promise<Omit<Verdict, "stale">> {
  const faults = commaFaults(bodyOf(draft));
  if (faults[0]) return { error: new ApiError(422, faults[0].detail, faults) };
  return call<Verdict>("POST", isSweep(draft) ? "validate/sweep" : "validate", bodyOf(draft)).catch(
    (error) => ({
      error: asApiError(error),
    }),
  );
}

/** It is renewed once typing has paused, and when the server is back. */
export function useVerdict(draft: Draft, wording: Wording): Verdict {
  const [judged, setJudged] = useState<Omit<Verdict, "stale"> & { text?: string }>({});
  const [connections, setConnections] = useState(0);
  const text = textOf(draft);
  useChanges(({ type }) => type === "connected" && setConnections((old) => old + 1));
  useEffect(() => {
    let current = true;
    const timer = setTimeout(
      () => judge(draft).then((own) => current && setJudged(({ response }) => ({ response, ...own, text }))),
      250,
    );
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [text, connections]);
  return {
    ...judged,
    stale: judged.text !== text,
    error: judged.error && wordedError(wording, judged.error),
    warnings: judged.warnings?.map((fault) => wordedFault(wording, fault)),
  };
}
