/** What every view knows: who is looking, the schema and the presets. */
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Preset, Schema, Session, Units } from "./types";
import type { Wording } from "./wording";

export interface Known {
  session: Session;
  schema: Schema;
  presets: Preset[];
}

export const KnownContext = createContext(undefined as unknown as Known);

export const useKnown = (): Known => useContext(KnownContext);

export const useWording = (units: Units): Wording => ({ schema: useKnown().schema, units });

export const mayChange = (session: Session, { owner }: { owner: string | null }): boolean =>
  !session.accounts || session.admin || owner?.toLowerCase() === session.user?.toLowerCase();
