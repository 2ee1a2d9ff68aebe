"""Settings as JSON: the schema that a methodology's declaration gives, and checking against it."""

from collections.abc import Iterator
from typing import Any

from jsonschema import Draft202012Validator

from methodologies.core.errors import Refusal
from methodologies.core.fields import ColumnName, DataFile, Evidence, FreeUnit, Measure
from methodologies.core.schema import Node, Path, leaves
from methodologies.core.validation import suggestion
from monitoring.selectors import require_stored
from pages.schema_form.form import Invalid
from pages.schema_form.inputs import MAX_ROWS
from projects.models import Project

_PLAIN = {"text": "string", "integer": "integer", "number": "number", "boolean": "boolean"}
_TYPES = {str: "string", bool: "boolean", int: "integer", float: "number"}
_DATES = {
    "date": "A day, as 2013-03-31.",
    "moment": "As 2013-03-31T06:00, on the plant's clock unless it has an offset.",
}
# Whatever else the schema says, the model checks too, and puts into better words.
_SHAPE = ("type", "maxItems", "maxProperties")


def json_schema(node: Node) -> dict[str, Any]:
    """Bounds, units and rules across fields are checked when the values are saved."""
    schema = _shape(node)
    about = " ".join(filter(None, [node.help, schema.pop("description", "")]))
    return {key: v for key, v in (("title", node.title), ("description", about)) if v} | schema


def _shape(node: Node) -> dict[str, Any]:
    parts = [json_schema(child) for child in node.children]
    match node.kind:
        case "group":
            return {
                "type": "object",
                "properties": {c.key: part for c, part in zip(node.children, parts, strict=True)},
                "required": [child.key for child in node.children if child.required],
                "additionalProperties": False,
            }
        case "list":
            return {"type": "array", "items": parts[0], "maxItems": MAX_ROWS}
        case "dict":
            return {"type": "object", "additionalProperties": parts[0], "maxProperties": MAX_ROWS}
        case "pair":
            return {"type": "array", "prefixItems": parts, "minItems": 2, "maxItems": 2}
        case "either":
            table, plain = json_schema(node.alternative({})), json_schema(node.alternative(""))
            return {"if": {"type": "object"}, "then": table, "else": plain}
        case "choice":
            values = [value for value, _ in node.choices]
            return {"type": sorted({_TYPES[type(value)] for value in values}), "enum": values}
        case "date" | "moment":
            return {"type": "string", "description": _DATES[node.kind]}
    return _leaf(node)


def _leaf(node: Node) -> dict[str, Any]:
    if measure := node.mark(Measure):
        units = ", ".join("none" if u == "1" else u for u in (*measure.units, *measure.offer))
        return {"type": ["string", "number"], "description": f"A number and its unit ({units})."}
    if node.mark(FreeUnit):
        return {"type": ["string", "number"], "description": "A number, with its unit if any."}
    for mark, about in (
        (Evidence, "The name of one of the project's evidence files."),
        (DataFile, "The name of an upload that was pushed with this setting as its purpose."),
        (ColumnName, "The name of one of the project's columns."),
    ):
        if node.mark(mark):
            return {"type": "string", "description": about}
    return {"type": _PLAIN[node.kind]}


def _tidy(node: Node, value: Any) -> Any:
    """As in a form, what is left blank is not given."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float) and node.kind == "integer" and value.is_integer():
        return int(value)
    if node.kind == "either":
        return _tidy(node.alternative(value), value)
    if isinstance(value, list) and node.kind in ("list", "pair"):
        return [_tidy(node.children[0], entry) for entry in value]
    if not (isinstance(value, dict) and node.kind in ("group", "dict")):
        return value
    kept = {}
    for key, entry in value.items():
        child = node.child(key)
        entry = _tidy(child, entry) if child else entry
        blanks: tuple[Any, ...] = (None, "", [], {}) if child and child.required else (None, "")
        if node.kind == "dict" or child is None or entry not in blanks:
            kept[key] = entry
    return kept


def _missing_files(
    project: Project, node: Node, values: Any, before: Any
) -> Iterator[tuple[Path, str]]:
    # An imported folder may name a certificate that was never uploaded.
    evidence = {name for _, leaf, name in leaves(node, before) if leaf.mark(Evidence)}
    evidence |= set(project.evidence.values_list("name", flat=True))
    for path, leaf, name in leaves(node, values):
        if leaf.mark(Evidence) and name not in evidence:
            yield path, f"The project has no evidence named {name}. Add that file first."
        elif leaf.mark(DataFile):
            try:
                require_stored(project, name)
            except Refusal as refusal:
                yield path, str(refusal)


def as_settings(project: Project, node: Node, given: Any, before: Any) -> dict[str, Any]:
    """``given`` as ``project.toml`` would hold it.

    Settings are stored as they were written. The model would take "no" for false, and a report
    would then print that text as true, so each value must already have its proper type.
    """
    values = _tidy(node, given)
    errors = Draft202012Validator(json_schema(node)).iter_errors(values)
    faults = [
        (tuple(error.absolute_path), _words(error.validator, error.validator_value))
        for error in errors
        if error.validator in _SHAPE
    ]
    known = [child.key for child in node.children]  # a section would drop another's keys unseen
    faults += [
        ((key,), f"This key is unknown.{suggestion(key, known)}")
        for key in values
        if key not in known
    ]
    if faults := faults or list(_missing_files(project, node, values, before)):
        raise Invalid(faults)
    return values


def _words(keyword: Any, limit: Any) -> str:
    if keyword != "type":
        return f"This can have {limit} entries at most."
    return f"This must be of the type {' or '.join([limit] if isinstance(limit, str) else limit)}."
