/** The set-up as a drawing, in which the cell, the needles, the walls and the interface can be dragged. */
import type { JSX } from "preact";
import type { Path } from "../core/spec";
import type { Pair, Spec } from "../core/types";
import { type Bounds, boundsOf, type Camera, initialOutline, plus } from "../stage/geometry";
import { FORCE_FOR_LENGTH, Needles, Substrate, sidesOf, surroundings, tipOf } from "../stage/setting";
import { type Drag, type Grip, Stage } from "../stage/stage";
import { type Editor, useEditor } from "./draft";

const snapped = (value: number): number => Number(value.toFixed(1));

interface Handle {
  name: string;
  /** An area or a line on the screen. */
  shape: (camera: Camera) => string;
  cursor: string;
  knob?: boolean;
  drag: Drag;
}

function dot(camera: Camera, center: Pair, radius: number): string {
  const [x, y] = camera.place(center);
  return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
}

/** In the order of drawing: a later one lies on top. */
function handlesOf(spec: Spec, set: Editor["set"]): Handle[] {
  const { cell, needles } = spec;
  const { box, stiffness } = spec.substrate;
  const moving =
    (path: Path, start: Pair, factor = 1): Drag =>
    (from, to) =>
      set(path, plus(start, plus(to, from, -1), factor).map(snapped));
  const line = (name: string, axis: 0 | 1, path: Path, ends: (camera: Camera) => Pair[]): Handle => ({
    name,
    shape: (camera) => camera.line(ends(camera)),
    cursor: axis ? "ns-resize" : "ew-resize",
    drag: (_, to) => set(path, snapped(to[axis])),
  });
  const handles = box
    ? sidesOf(box).map(([side, from, to], k) =>
        line(side, k < 2 ? 0 : 1, ["substrate", "box", k < 2 ? "x" : "y", k % 2], () => [from, to]),
      )
    : [];
  if (stiffness?.pattern === "inclusion") {
    handles.push({
      name: "inclusion",
      shape: (camera) => dot(camera, stiffness.center, Math.abs(stiffness.radius) * camera.zoom),
      cursor: "move",
      drag: moving(["substrate", "stiffness", "center"], stiffness.center),
    });
  } else if (stiffness) {
    const [axis, at] = [stiffness.axis === "y" ? 1 : 0, stiffness.position] as const;
    handles.push(
      line("interface", axis, ["substrate", "stiffness", "position"], (camera) =>
        camera.visible.map(([x, y]) => (axis ? [x, at] : [at, y])),
      ),
    );
  }
  if (!spec.start) {
    const [low, high] = boundsOf(initialOutline(spec).flat());
    const radius = Math.max(...plus(high, low, -1)) / 2 + 0.8;
    const front = plus(
      cell.center,
      [Math.cos((cell.angle * Math.PI) / 180), Math.sin((cell.angle * Math.PI) / 180)],
      radius,
    );
    const turn: Drag = (_, to) =>
      set(
        ["cell", "angle"],
        Math.round((Math.atan2(to[1] - cell.center[1], to[0] - cell.center[0]) * 180) / Math.PI),
      );
    handles.push({
      name: "cell",
      shape: (camera) => camera.outline(initialOutline(spec).slice(0, 1)),
      cursor: "move",
      drag: moving(["cell", "center"], cell.center),
    });
    handles.push({
      name: "angle",
      shape: (camera) => dot(camera, front, 5),
      cursor: "grab",
      knob: true,
      drag: turn,
    });
  }
  needles.forEach(({ position, force, radius }, k) => {
    handles.push({
      name: `force-${k}`,
      shape: (camera) => dot(camera, tipOf(position, force), 5),
      cursor: "grab",
      knob: true,
      drag: moving(["needles", k, "force"], force, FORCE_FOR_LENGTH),
    });
    handles.push({
      name: `needle-${k}`,
      shape: (camera) => dot(camera, position, Math.max(radius * camera.zoom, 4)),
      cursor: "move",
      drag: moving(["needles", k, "position"], position),
    });
  });
  return handles;
}

/** Walls that are farther off would leave the cell too small to drag. Zooming out shows them. */
function extentOf(spec: Spec): Bounds {
  const cell = boundsOf(initialOutline(spec).flat());
  return boundsOf([...cell, ...surroundings(spec, cell, 30)], 3);
}

export function Setup(): JSX.Element {
  const { draft, filled: spec, set, setDraft } = useEditor();
  const handles = handlesOf(spec, set);
  const grip = (name: string): Grip | undefined => {
    const drag = handles.find((handle) => handle.name === name)?.drag;
    return drag && { drag, cancel: () => setDraft(draft) };
  };
  const draw = (camera: Camera): JSX.Element => (
    <>
      <Substrate camera={camera} spec={spec} />
      <path
        class="axes"
        d={
          camera.line(camera.visible.map(([x]) => [x, 0])) +
          camera.line(camera.visible.map(([, y]) => [0, y]))
        }
      />
      <path class="cell" d={camera.outline(initialOutline(spec))} />
      <Needles camera={camera} needles={spec.needles} />
      {spec.needles.length > 1 &&
        spec.needles.map(({ position, radius }, k) => {
          const [x, y] = camera.place(plus(position, [-0.7, 0.7], radius));
          return (
            <text key={k} class="needle-number" x={x - 3} y={y - 3}>
              {k + 1}
            </text>
          );
        })}
      {handles.map(({ name, shape, cursor, knob }) => (
        <path
          key={name}
          class={knob ? "handle knob" : "handle"}
          data-grip={name}
          d={shape(camera)}
          style={{ cursor }}
        />
      ))}
    </>
  );
  return (
    <Stage
      label="The set-up. The form changes all that can be dragged here."
      bounds={extentOf(spec)}
      units={spec.units}
      grip={grip}
      draw={draw}
    />
  );
}
