"""A nested document as indented lines, for long answers that would not fit a table row."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from methodologies.core.fields import EvidenceName
from methodologies.core.schema import Node
from pages.schema_form.display import in_words


@dataclass(frozen=True)
class Line:
    """Without ``words`` it is a heading for the deeper lines that follow."""

    depth: int
    title: str
    words: str
    path: tuple[str, ...]  # the titles down to here, which name it in a difference
    evidence: tuple[str, ...] = ()


def outline(node: Node, value: Any, above: tuple[str, ...] = ()) -> Iterator[Line]:
    """The lines of a group's fields."""
    for child in node.children if value else ():
        yield from _lines(child, value.get(child.key), child.title, above)


def _lines(node: Node, value: Any, title: str, above: tuple[str, ...]) -> Iterator[Line]:
    if value in (None, "", [], {}):
        return
    if node.kind == "either":
        node = node.alternative(value)
    path, depth = (*above, title), len(above)
    entry = node.children[0] if node.kind in ("list", "dict") else node
    if entry.mark(EvidenceName):
        names = tuple(value) if node.kind == "list" else (value,)
        yield Line(depth, title, ", ".join(names), path, names)
    elif node.kind == "group":
        yield Line(depth, title, "", path)
        yield from outline(node, value, path)
    elif entry is not node and entry.children:
        yield Line(depth, title, "", path)
        items = sorted(value.items()) if node.kind == "dict" else list(enumerate(value, 1))
        brief = all(_is_brief(entry, item) for _, item in items)
        for key, item in items:
            if brief:
                yield Line(depth + 1, str(key), in_words(entry, item), (*path, str(key)))
            else:
                yield from _lines(entry, item, str(key), path)
    else:
        yield Line(depth, title, in_words(node, value), path)


def _is_brief(node: Node, value: Any) -> bool:
    flat = not any(child.children and value.get(child.key) for child in node.children)
    return flat and len(in_words(node, value)) < 150
