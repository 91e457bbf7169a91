"""schema/openapi.json, from schema/api.json and the tables of options.

api.json is an OpenAPI document, except that it has `routes` in place of `paths`. A route is named by
its method and path. A path that ends in .{png,svg,pdf} stands for three.
These members of a route are short for OpenAPI's:

    parameters   a name stands for one of components/parameters; those of the path are implied
    options      the uses whose options it takes too, as solver/cli/options.c names them, with "; " between
    body, reply  a JSON schema, or the name of one; `status` is that of the reply, if it is not 200
    file         the reply is a file, of the type that the path's ending says, and may be asked for in parts
    export       it is an export, which may reply that it is not ready, and which DELETE cancels

A route with $collection in its path stands for one route for each of `kinds`, whose members
take the place of such words.
A schema that `extends` another has that one's members too.

Every route may reply with a Problem. Other members, such as further `responses`, are taken as they are.
"""
import json
import re
from collections.abc import Iterator
from string import Template
from typing import Any

from references.tables import ROOT, Json, Option, Tables

WIDTH = 180
SHORT_MEMBERS = ("parameters", "options", "body", "reply", "status", "file", "export", "responses")
TYPES = {
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
    "gif": "image/gif",
    "mp4": "video/mp4",
    "nc": "application/x-netcdf",
    "zip": "application/zip",
    "tif": "image/tiff",
    "csv": "text/csv",
    "log": "text/plain",
}
CANCELLING = (
    "End your own wait for the unfinished export that has the same options. "
    "It goes on if another member waits for it. "
    "An admin ends everyone's wait, and each other member gets a 410 once."
)


def reference(section: str, name: str) -> Json:
    return {"$ref": f"#/components/{section}/{name}"}


def json_content(schema: Json | str) -> Json:
    return {
        "application/json": {"schema": reference("schemas", schema) if isinstance(schema, str) else schema}
    }


def schema_of(option: Option) -> Json:
    """A range stands in the description. As a rule of the schema it would be a new demand on programs that
    were written against a release which did not state it."""
    schemas: dict[str, Json] = {
        "word": {"type": "string", "enum": option.words},
        "side": {"type": ["integer", "string"]},
    }
    schema = schemas.get(option.type, {"type": option.type})
    if option.initial is None:
        return schema
    return {**schema, "default": option.initial if schema["type"] == "string" else json.loads(option.initial)}


def parameter_of(option: Option) -> Json:
    text = option.text.replace("`", "")
    if option.type == "string" and option.words:
        text += f" They are {', '.join(option.words)}."
    if option.otherwise:
        text += f" Default: {option.otherwise}."
    return {"name": option.name, "in": "query", "description": text, "schema": schema_of(option)}


def key_of(option: Option, tables: Tables) -> str:
    namesakes = [other for other in tables.options if other.name == option.name]
    return f"option.{option.name}" + (f".{namesakes.index(option) + 1}" if len(namesakes) > 1 else "")


def parameters_of(path: str, route: Json, tables: Tables) -> list[Json]:
    named = [
        *re.findall(r"{(\w+)}", path),
        *(["patience"] if "export" in route else []),
        *route.get("parameters", []),
    ]
    options = tables.options_for(*route["options"].split("; ")) if "options" in route else []
    named += [key_of(option, tables) for option in options if option.name != "dpi" or path.endswith(".png")]
    return [reference("parameters", one) if isinstance(one, str) else {"in": "query", **one} for one in named]


def responses_of(path: str, route: Json) -> Json:
    status, is_file = str(route.get("status", 200)), "file" in route or "export" in route
    responses: Json = {status: {"description": {"200": "OK", "201": "Created", "204": "Done"}[status]}}
    if "reply" in route:
        responses[status]["content"] = json_content(route["reply"])
    elif is_file:
        responses[status]["content"] = {TYPES[re.split("[./]", path)[-1]]: {}}
    if "export" in route:
        responses["202"] = {
            "description": "Not ready yet; ask again.",
            "content": json_content("ExportProgress"),
        }
    if is_file:
        responses |= {"206": reference("responses", "Part"), "304": reference("responses", "Unchanged")}
    return {**responses, **route.get("responses", {}), "default": reference("responses", "Problem")}


def operation_of(path: str, route: Json, tables: Tables) -> Json:
    operation = {key: value for key, value in route.items() if key not in SHORT_MEMBERS}
    if parameters := parameters_of(path, route, tables):
        operation["parameters"] = parameters
    if "body" in route:
        operation["requestBody"] = {"required": True, "content": json_content(route["body"])}
    return {**operation, "responses": responses_of(path, route)}


def cancelling(route: Json) -> Json:
    done = {"description": "You no longer wait for it, or never did. It may go on for others."}
    kept = {key: route[key] for key in ("x-audience", "parameters", "options") if key in route}
    name = route["operationId"].replace("get", "cancel")
    return {"operationId": name, "summary": CANCELLING, **kept, "status": 204, "responses": {"204": done}}


def single_routes(routes: dict[str, Json]) -> Iterator[tuple[str, str, Json]]:
    for title, route in routes.items():
        method, path = title.split()
        if formats := re.fullmatch(r"(.*)\.{(.*,.*)}", path):
            for ending in formats[2].split(","):
                yield method, f"{formats[1]}.{ending}", {
                    **route,
                    "operationId": route["operationId"] + ending.title(),
                }
        else:
            yield method, path, route
        if "export" in route:
            yield "DELETE", path, cancelling(route)


def for_each_kind(routes: dict[str, Json], kinds: list[Json]) -> dict[str, Json]:
    text = json.dumps(routes)
    return {
        title: route
        for kind in kinds
        for title, route in json.loads(Template(text).safe_substitute(kind)).items()
    }


def extended(schema: Json, schemas: dict[str, Json]) -> Json:
    if "extends" not in schema:
        return schema
    base = schemas[schema["extends"]]
    return {
        **base,
        "required": base["required"] + schema["required"],
        "properties": base["properties"] | schema["properties"],
    }


def document(tables: Tables) -> Json:
    source = json.loads((ROOT / "schema/api.json").read_text())
    paths: dict[str, Json] = {}
    for method, path, route in single_routes(for_each_kind(source.pop("routes"), source.pop("kinds"))):
        paths.setdefault(path, {})[method.lower()] = operation_of(path, route, tables)
    components = source.pop("components")
    components["parameters"] |= {
        key_of(o, tables): parameter_of(o) for o in tables.options if o.uses != ["sweep.zip"]
    }
    components["schemas"] = {
        name: extended(own, components["schemas"]) for name, own in components["schemas"].items()
    }
    components["schemas"]["Regime"] = {"type": "string", "enum": tables.regimes}
    return {**source, "paths": paths, "components": components}


def printed(value: Any, indent: int = 0, taken: int = 0) -> str:
    """On one line wherever that fits. `taken` counts the characters before it on its line."""
    line = json.dumps(value, ensure_ascii=False)
    if taken + len(line) <= WIDTH or not isinstance(value, (dict, list)):
        return line
    margin = " " * (indent + 2)
    if isinstance(value, list):
        items, brackets = [margin + printed(item, len(margin), len(margin)) for item in value], "[]"
    else:
        starts = {key: f"{margin}{json.dumps(key)}: " for key in value}
        items, brackets = [
            start + printed(value[key], len(margin), len(start)) for key, start in starts.items()
        ], "{}"
    return brackets[0] + "\n" + ",\n".join(items) + "\n" + " " * indent + brackets[1]
