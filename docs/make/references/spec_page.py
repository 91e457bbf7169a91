"""docs/spec.md, from the schema and the presets."""
import json
from typing import Iterator

from references.tables import ROOT, Json, output_of

INTRODUCTION = """# The job spec

<!-- Made by ./run docs references from schema/. -->

A spec describes one simulation: the cell, its sheet, and what is done to them. It is a JSON object, and every
field is optional. You give it to `kerato run`, or send it to the server as a job.

```json
{
  "name": "first try",
  "preset": "standard",
  "model": { "K": 5 },
  "needles": [{ "position": [-5, 0], "force": [30, 0], "end": 1 }],
  "substrate": { "box": { "x": [-8, 32], "y": [-12, 12], "top": "free" } },
  "time": { "end": 20 }
}
```

A preset is a base that the other fields override. Objects merge, and lists are replaced. A `cell` that names
a `shape` replaces the preset's, as does a `stiffness` that names a `pattern`. `null` takes a box, a
stiffness or a notch away. `kerato validate` prints a spec with all of this filled in.

[model.md](model.md) has the equations, and [experiments.md](experiments.md) explains `cells`, `obstacles`
and `protocol`. An entry of `cells` has the fields of `cell`, and a polygonal obstacle has its `points`,
`holes` and `center`.

A cell must be at least three spacings thick, and lie two spacings inside its box. A polygon's edges may
not cross or touch. A run holds at most 100,000 frames, and the elasticity `grid` at most a million nodes.
"""


def allowed(field: Json) -> str:
    if "enum" in field:
        return ", ".join(f"`{word}`" for word in field["enum"])
    if "maximum" in field:
        low = f"{field['minimum']:.10g}" if "minimum" in field else f"over {field['exclusiveMinimum']}"
        high = f"{field['maximum']:.10g}"
        return high if low == high else f"{low} to {high}"
    if field.get("maxItems") in (2, 3):
        return f"each {allowed(field['items'])}"
    if "maxItems" in field:
        return f"up to {field['maxItems']} items"
    return f"up to {field['maxLength']} characters" if "maxLength" in field else ""


def rows(schema: Json, prefix: str) -> Iterator[str]:
    for name, field in schema["properties"].items():
        if "$ref" in field:
            continue
        given = field.get("default", field.get("x-implied", {}))
        default = json.dumps(given) if given != {} else ""
        meaning = field["description"]
        if "x-when" in field:
            meaning = f"For {', '.join(f'`{kind}`' for kind in field['x-when'])}. {meaning}"
        if "x-paper" in field:
            meaning += f" The paper has {field['x-paper']}."
        cells = [f"`{prefix}{name}`", default and f"`{default}`", allowed(field), field.get("x-unit", "")]
        yield f"| {' | '.join(cells)} | {meaning} |"
        if "properties" in field:
            yield from rows(field, f"{prefix}{name}.")
        elif "properties" in field.get("items", {}):
            yield from rows(field["items"], f"{prefix}{name}[].")


def text() -> str:
    schema = json.loads((ROOT / "schema/job.schema.json").read_text())
    presets = (line.split(maxsplit=1) for line in output_of("kerato", "presets").splitlines())
    lines = [INTRODUCTION, "## Presets\n", "| Preset | What to look for |", "|---|---|"]
    lines += [f"| `{name}` | {description} |" for name, description in presets]
    lines += ["\n## Fields\n", "| Field | Default | Allowed | Unit | Meaning |", "|---|---|---|---|---|"]
    return "\n".join([*lines, *rows(schema, ""), ""])
