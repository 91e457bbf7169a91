"""web/src/generated: the types of the API's replies, and the tables shared with the solver."""
import json
import subprocess
from functools import reduce
from operator import getitem
from typing import Any

from references.tables import ROOT, Json, Tables

NOTICE = "/** Made by ./run docs references. */\n"

JSON_TYPES = """export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };
"""


def without_references(part: Any, whole: Json) -> Any:
    """Behind a reference, a field with a default would count as one that may be missing."""
    if not isinstance(part, dict):
        return part
    if "$ref" in part:
        return reduce(getitem, part["$ref"].split("/")[1:], whole)
    return {key: without_references(member, whole) for key, member in part.items()}


def types(api: Json) -> str:
    spec = json.loads((ROOT / "schema/job.schema.json").read_text())
    schemas = {**api["components"]["schemas"], "Spec": without_references(spec, spec)}
    document = {"openapi": api["openapi"], "info": api["info"], "components": {"schemas": schemas}}
    command = [
        str(ROOT / "tests/lint/node_modules/.bin/openapi-typescript"),
        "--array-length",
        "--empty-objects-unknown",
    ]
    made = subprocess.check_output(command, input=json.dumps(document), encoding="utf-8")
    made = made[made.index("export interface components") : made.index("export type $defs")]
    made = made.replace("Record<string, unknown>", "JsonObject").replace("unknown[]", "Json[]")
    return f"{NOTICE}{JSON_TYPES}\n{made}"


def constants(tables: Tables, api: Json) -> str:
    lines = [
        NOTICE,
        "/** The title, the dimension, and the least difference that matters, in model units. */",
        "export const MEASURES = {",
    ]
    for measure in tables.measures:
        title = measure["title"][0].upper() + measure["title"][1:]
        if measure["least"] is not None:
            lines.append(
                f"  {measure['name']}: "
                f"{json.dumps([title, measure['dimension'], measure['least']], ensure_ascii=False)},"
            )
    lines += ["} as const;", "", "/** Of the options of a picture. */", "export const RANGES = {"]
    lines += [f"  {o.name}: [{o.low}, {o.high}]," for o in tables.options_for("frame") if o.low is not None]
    states = api["components"]["schemas"]["State"]["enum"]
    lines += ["} as const;", "", f"export const STATES = {json.dumps(states)} as const;", ""]
    return "\n".join(lines)
