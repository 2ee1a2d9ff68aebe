"""A settings model as a plain tree, for forms, report tables and error messages."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel

from methodologies.core.fields import DataFile, EvidenceName, Measure, Options

Path = tuple[str | int, ...]
T = TypeVar("T")

_LEAVES: dict[Any, str] = {
    str: "text",
    int: "integer",
    float: "number",
    bool: "boolean",
    date: "date",
    datetime: "moment",
}


@dataclass(frozen=True)
class Node:
    """``kind`` is a value of `_LEAVES`, "amount", "choice", "file", or a container:

    "group" (a child per field), "list" and "dict" (one child, their entry), "pair" (two) and
    "either" (one per alternative).
    """

    kind: str
    key: str = ""
    title: str = ""
    help: str = ""
    required: bool = True
    default: Any = None
    marks: tuple[Any, ...] = ()
    children: tuple["Node", ...] = ()
    choices: tuple[tuple[Any, str], ...] = ()
    model: type[BaseModel] = BaseModel

    def mark(self, kind: type[T]) -> T | None:
        return next((mark for mark in self.marks if isinstance(mark, kind)), None)

    def child(self, step: str | int) -> "Node | None":
        if self.kind in ("list", "dict", "pair"):
            return self.children[0]
        return next((child for child in self.children if child.key == step), None)

    def alternative(self, value: Any) -> "Node":
        """The member of an "either" that ``value`` is written as."""
        is_table = isinstance(value, Mapping | BaseModel)
        return next(child for child in self.children if (child.kind == "group") == is_table)


def _node(annotation: Any, marks: tuple[Any, ...]) -> Node:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _node(arguments[0], (*marks, *arguments[1:]))
    if origin in (Union, UnionType):
        members = [member for member in arguments if member is not NoneType]
        if len(members) == 1:
            return _node(members[0], marks)
        return Node("either", marks=marks, children=tuple(_node(m, ()) for m in members))
    node = Node("text", marks=marks)
    if node.mark(Measure):
        return replace(node, kind="amount")
    if node.mark(DataFile) or node.mark(EvidenceName):
        return replace(node, kind="file")
    if origin is Literal:
        options = node.mark(Options)
        labels = options.labels if options else [str(a).replace("_", " ") for a in arguments]
        return replace(node, kind="choice", choices=tuple(zip(arguments, labels, strict=True)))
    if origin in (list, dict):
        return replace(node, kind=origin.__name__, children=(_node(arguments[-1], ()),))
    if origin is tuple:
        return replace(node, kind="pair", children=tuple(_node(a, ()) for a in arguments))
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return replace(describe(annotation), marks=marks)
    return replace(node, kind=_LEAVES[annotation])


@cache
def describe(model: type[BaseModel]) -> Node:
    children = tuple(
        replace(
            _node(field.annotation, tuple(field.metadata)),
            key=key,
            title=field.title or key.replace("_", " ").capitalize(),
            help=field.description or "",
            required=field.is_required(),
            default=None if field.is_required() else field.get_default(call_default_factory=True),
        )
        for key, field in model.model_fields.items()
    )
    return Node("group", children=children, model=model)


def leaves(node: Node, value: Any, path: Path = ()) -> Iterator[tuple[Path, Node, Any]]:
    """Every single value in settings as they were given, with its place and declaration."""
    if value is None:
        return
    if node.kind == "either":
        yield from leaves(node.alternative(value), value, path)
    elif node.kind == "group":
        for child in node.children:
            yield from leaves(child, value.get(child.key), (*path, child.key))
    elif node.children:
        for step, entry in value.items() if node.kind == "dict" else enumerate(value):
            yield from leaves(node.children[0], entry, (*path, step))
    else:
        yield path, node, value


def put(document: Any, path: Path, value: Any) -> None:
    """Replaces the value at a path that `leaves` gave."""
    for step in path[:-1]:
        document = document[step]
    document[path[-1]] = value
