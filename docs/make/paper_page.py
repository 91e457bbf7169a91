"""docs/paper.md"""
import tempfile
from pathlib import Path

from paper_claims import CLAIMS
from paper_pictures import draw_all
from paper_runs import Results, run_all

from support.runs import ROOT

PAGE = """# The paper, reproduced

<!-- Made by ./run docs paper, which takes a few minutes. -->

Each claim of [the paper](model.md) stands beside what Kerato finds at spacing 0.08, in two ways:

- **weno5** is Kerato's default, with its edge tension and polarization lag. It converges under refinement.
- **paper** is the paper's own scheme and model: `scheme: paper`, with both of those terms at 0. Its results
  depend on the grid. These runs take their stress from the contour method. With `elasticity: grid` instead,
  a crescent's centroid differs by at most {grid:.1%} of its path up to t = 8.

The paper gives no initial shape, grid or σ0, so the comparison is of kind and trend. The verdicts follow
rules in `docs/make/paper_claims.py`. The sweep over e uses the default ring with a skewed notch, to t = 30.

| Claim | weno5 | paper |
|---|---|---|
{claims}

The paper does not define its aspect ratio. This table reads it as length over width, the inverse of the
track's `aspect_ratio`. The needle's place and force in `needle-turn` were found with weno5.

## The transition

`transition`: the ring thins, breaks and opens.

![Four frames from ring to crescent](pictures/transition.png)

## Shapes over K and e

At t = 14, about the centroid.

![Outlines for three values each of K and e](pictures/shapes.png)

## Speed and frequency against e

The paper's scheme oscillates from e = 2, as the paper reports. The converged model stalls there instead, and
oscillates for good only at higher e. The thresholds belong to the discretization, and the trends to the
model.

![Speed and frequency against e for both schemes](pictures/speed-and-frequency.png)

`bipedal`, through one period: the horns are pointed and rounded in turn.

![Four frames of the bipedal gait](pictures/bipedal.png)

`waves`: each slanted band across the front, between about -5 and 5, is a kink on its way to the side.

![Kymograph of the edge speed](pictures/waves.png)

## Wrinkles, flow, displacement and stress

The last frame of `wrinkles`.

![Four layers of a steady crescent](pictures/fields.png)

## Needles

From the top: `push`, `pull`, `pull-disc` and `needle-turn`. weno5 is on the left and paper on the right.

![Outlines along the path for the four needle presets](pictures/needles.png)

## Walls

`durotaxis-rigid` and `durotaxis-free`, again with weno5 on the left.

![Outlines along the path beside a rigid and a free wall](pictures/walls.png)

## Beyond the paper: stiffness that varies

`durotaxis-step` and `durotaxis-gradient`. A stiff region draws the cell from afar, as a rigid wall does. The
cell crosses a step of 2:1. At 3:1 and 5:1 the same cell is held or turned back at the interface.

![Outlines along the path across a step and up a gradient](pictures/stiffness.png)
"""


def claim_rows(results: dict[str, Results]) -> str:
    rows = []
    for text, rule in CLAIMS:
        cells = [f"**{verdict}**. {evidence}." for verdict, evidence in map(rule, results.values())]
        rows.append(f"| {text} | {' | '.join(cells)} |")
    return "\n".join(rows)


def write() -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = {scheme: run_all(scheme, Path(folder)) for scheme in ("weno5", "paper")}
        grid, contour = results["paper"]["grid"], results["paper"]["contour"]
        apart = abs(grid.path - contour.path).max() / contour.summary["path_length"]
        (ROOT / "docs/paper.md").write_text(PAGE.format(claims=claim_rows(results), grid=apart))
        draw_all(results)
