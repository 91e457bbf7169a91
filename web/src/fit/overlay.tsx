/** A real cell, with the model's over it. */
import type { JSX } from "preact";
import type { FittedCell, Pair } from "../core/types";
import { CellKey } from "../stage/cells";
import { boundsOf, Camera, pairsOf } from "../stage/geometry";
import { Stage } from "../stage/stage";

function Shapes({ camera, cell }: { camera: Camera; cell: FittedCell }): JSX.Element {
  return (
    <>
      <path class="real" d={camera.outline([pairsOf(cell.outline)])} />
      <path class="fitted" d={camera.outline([pairsOf(cell.model)])} />
    </>
  );
}

const pointsOf = ({ outline, model }: FittedCell): Pair[] => pairsOf([...outline, ...model]);

export function SmallOverlay({ cell, side }: { cell: FittedCell; side: number }): JSX.Element {
  return (
    <svg class="silhouette" width={side} height={side} aria-hidden="true">
      <Shapes camera={new Camera([side, side], boundsOf(pointsOf(cell)), 0.88)} cell={cell} />
    </svg>
  );
}

export function Overlay({ cell }: { cell: FittedCell }): JSX.Element {
  return (
    <div class="player">
      <Stage
        label="Your cell, with the outline of the model's over it"
        bounds={boundsOf(pointsOf(cell), 1)}
        units={cell.units}
        draw={(camera) => (
          <>
            <Shapes camera={camera} cell={cell} />
            <path class="initial" d={camera.outline([pairsOf(cell.ellipse)])} />
          </>
        )}
      />
      <div class="legend">
        <span class="legend-item">
          <span class="stiff-key" /> Your cell, turned to crawl to the right
        </span>
        <span class="legend-item">
          <CellKey cell={0} /> The model's lamellipodium
        </span>
        <span class="legend-item">Dashed: the best ellipse</span>
      </div>
    </div>
  );
}
