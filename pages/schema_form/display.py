"""Settings in words, for pages and reports."""

import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from methodologies.core.fields import FreeUnit, split_amount
from methodologies.core.schema import Node
from pages.templatetags.formats import day, unit


def in_words(node: Node, value: Any) -> str:
    """One value, or a whole table on one line."""
    if value is None:
        return ""
    match "amount" if node.mark(FreeUnit) else node.kind:
        case "either":
            return in_words(node.alternative(value), value)
        case "group":
            given = (child for child in node.children if value.get(child.key) is not None)
            return "; ".join(f"{c.title}: {in_words(c, value[c.key])}" for c in given)
        case "dict":
            return "; ".join(f"{k} ({in_words(node.children[0], v)})" for k, v in value.items())
        case "list" | "pair":
            joint = " to " if node.kind == "pair" else "; "
            return joint.join(in_words(node.children[0], entry) for entry in value)
        case "amount":
            number, spelling = split_amount(value)
            grouped = re.sub(r"^\d{5,}", lambda digits: f"{int(digits[0]):,}", number)
            return f"{grouped} {unit(spelling)}".strip()
        case "choice":
            return dict(node.choices)[value]
        case "boolean":
            return "Yes" if value else "No"
        case "date":
            return day(value)
        case "moment":
            moment = datetime.fromisoformat(value)
            return f"{day(moment)}, {moment:%H:%M %z}".strip()
    return str(value)


def lines(node: Node, value: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """A table as (label, words): a line per field, or per entry of a field that is a list."""
    for child in node.children:
        given = value.get(child.key)
        if given is None:
            continue
        if child.kind in ("list", "dict"):
            for key, entry in given.items() if child.kind == "dict" else enumerate(given, 1):
                yield f"{child.title}: {key}", in_words(child.children[0], entry)
        else:
            yield child.title, in_words(child, given)


def entry_table(node: Node, entries: list[dict[str, Any]]) -> tuple[list[str], list[list[str]]]:
    """A list of tables as headings and rows, without the columns that no entry uses."""
    used = [c for c in node.children[0].children if any(c.key in entry for entry in entries)]
    return [c.title for c in used], [[in_words(c, e.get(c.key)) for c in used] for e in entries]
