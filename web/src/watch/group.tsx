/** Each of several cells, and who touched what. */
import type { JSX } from "preact";
import { headingsOf, headingText, MEASURES, type Measure, measureOf, regimeOf } from "../core/format";
import { amend } from "../core/route";
import type { CellSummary, Contact, Units } from "../core/types";
import { inUnit, unitOf } from "../core/units";
import { Regime } from "../parts/regime";
import { CellKey } from "../stage/cells";
import type { Clock } from "./clock";

function Head({ titles }: { titles: string[] }): JSX.Element {
  return (
    <thead>
      <tr>
        {titles.map((title) => (
          <th key={title} scope="col">
            {title}
          </th>
        ))}
      </tr>
    </thead>
  );
}

interface CellsProps {
  cells: CellSummary[];
  units: Units;
  chosen: number | undefined;
}

export function CellRows({ cells, units, chosen }: CellsProps): JSX.Element {
  const [heading = ""] = headingsOf(cells);
  const [headingTitle] = MEASURES[heading] as Measure;
  const speedText = (summary: CellSummary): string => {
    const speed = measureOf({ summary }, "speed");
    return speed === null ? "–" : inUnit(speed, unitOf(units, "speed"));
  };
  return (
    <section class="panel" aria-label="Cells">
      <div class="row">
        <h2>Cells</h2>
        <span class="hint">Choose one to single it out in the plots.</span>
      </div>
      <div class="rows">
        <table>
          <Head titles={["Cell", "Regime", "Speed", headingTitle]} />
          <tbody>
            {cells.map((own, k) => (
              <tr key={k} class={k === chosen ? "chosen" : ""}>
                <th scope="row">
                  <button
                    type="button"
                    class="link"
                    aria-current={k === chosen}
                    onClick={() => amend({ cell: k === chosen ? null : k })}
                  >
                    <CellKey cell={k} /> Cell {k}
                  </button>
                </th>
                <td title={own.explanation}>
                  <Regime name={regimeOf(own)} />
                </td>
                <td>{speedText(own)}</td>
                <td>{headingText(measureOf({ summary: own }, heading))}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

/** Obstacles count from 1, as in the form. */
const partnerOf = ({ other_cell, obstacle = 0 }: Contact): string =>
  other_cell === undefined ? `obstacle ${obstacle}` : `cell ${other_cell}`;

interface ContactsProps {
  contacts: Contact[];
  /** The run has one cell. */
  lone: boolean;
  units: Units;
  seek: Clock["seek"];
}

export function Contacts({ contacts, lone, units, seek }: ContactsProps): JSX.Element {
  const time = unitOf(units, "time");
  const show = (t: number): void => {
    seek(t);
    scrollTo(0, 0);
  };
  const rows = [...contacts]
    .sort((a, b) => a.first - b.first)
    .map((contact, k) => (
      <tr key={k}>
        <th scope="row">
          {lone ? "The cell" : `Cell ${contact.cell}`} and {partnerOf(contact)}
        </th>
        <td>
          <button type="button" class="link" title="Show this moment" onClick={() => show(contact.first)}>
            {inUnit(contact.first, time)}
          </button>
        </td>
        <td>{inUnit(contact.duration, time)}</td>
      </tr>
    ));
  return (
    <section class="panel" aria-label="Contacts">
      <h2>Contacts</h2>
      {rows.length === 0 ? (
        <p class="hint">Nothing touched.</p>
      ) : (
        <div class="rows">
          <table>
            <Head titles={["Between", "First at", "In all for"]} />
            <tbody>{rows}</tbody>
          </table>
        </div>
      )}
    </section>
  );
}
