/** The branch as a plot on which a state can be chosen. */
import type { JSX } from "preact";
import { figure } from "../core/format";
import type { SteadyReport, SteadyState } from "../core/types";
import { labelled, type Unit } from "../core/units";

const [WIDTH, HEIGHT, LEFT, BOTTOM, MARGIN] = [520, 340, 58, 44, 14];

interface Props {
  report: SteadyReport;
  title: string;
  speed: Unit;
  chosen: number;
  onChoose: (state: number) => void;
}

export function Branch({
  report: { states, points, vary },
  title,
  speed,
  chosen,
  onChoose,
}: Props): JSX.Element {
  const ends = [vary?.from ?? 0, vary?.to ?? 1];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const top = 1.1 * Math.max(...states.map((state) => state.speed));
  const x = (value: number): number => LEFT + ((value - low) / (high - low)) * (WIDTH - LEFT - MARGIN);
  const y = (value: number): number => HEIGHT - BOTTOM - (value / top) * (HEIGHT - BOTTOM - MARGIN);
  const at = (state: SteadyState): [number, number] => [x(state.value ?? low), y(state.speed)];
  const chooseNearest = (event: JSX.TargetedPointerEvent<SVGSVGElement>): void => {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      event.currentTarget.getScreenCTM()?.inverse(),
    );
    const distances = states.map(at).map(([across, down]) => Math.hypot(across - point.x, down - point.y));
    onChoose(distances.indexOf(Math.min(...distances)));
  };
  const shares = [0, 0.25, 0.5, 0.75, 1];
  return (
    <>
      <svg
        class="branch"
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={`Speed against ${title}`}
        onPointerDown={chooseNearest}
      >
        <path class="axis" d={`M${LEFT} ${MARGIN}V${HEIGHT - BOTTOM}H${WIDTH - MARGIN}`} />
        {shares.map((share) => (
          <g key={share}>
            <text x={x(low + share * (high - low))} y={HEIGHT - BOTTOM + 16}>
              {figure(low + share * (high - low))}
            </text>
            <text x={LEFT - 20} y={y(share * top) + 4}>
              {figure(share * top * speed.factor, 2)}
            </text>
          </g>
        ))}
        <text x={(LEFT + WIDTH) / 2} y={HEIGHT - 6}>
          {title}
        </text>
        <text transform={`translate(12 ${(HEIGHT - BOTTOM) / 2}) rotate(-90)`}>
          {labelled("Speed", speed)}
        </text>
        {states.slice(1).map((state, k) => {
          const before = states[k] ?? state;
          return (
            <path
              key={k}
              class={state.stable || before.stable ? "stable" : "unstable"}
              d={`M${at(before)}L${at(state)}`}
            />
          );
        })}
        {states.map((state, k) => (
          <circle
            key={k}
            class={k === chosen ? "chosen" : points.some((point) => point.state === k) ? "point" : "state"}
            cx={at(state)[0]}
            cy={at(state)[1]}
          />
        ))}
      </svg>
      <label class="inline">
        <span>Along the branch</span>
        <input
          type="range"
          class="grow"
          min={0}
          max={states.length - 1}
          value={chosen}
          onInput={(event) => onChoose(Number(event.currentTarget.value))}
        />
      </label>
    </>
  );
}
