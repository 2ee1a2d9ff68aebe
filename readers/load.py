"""All the files of one calculation."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from methodologies.core.errors import Refusal
from methodologies.core.fields import DataFile
from methodologies.core.methodology import Methodology
from methodologies.core.readings import Data
from methodologies.core.schema import describe, leaves
from methodologies.core.settings import Settings
from methodologies.core.vintages import monitoring_span
from readers.cache import Cache
from readers.context import Context, Progress
from readers.file import read_file
from readers.merge import read_files
from readers.source import Source


def referenced_files(model: type[BaseModel], document: Mapping[str, Any]) -> dict[str, DataFile]:
    """The files that valid settings name, with the parameters that are wanted from each."""
    found: dict[str, DataFile] = {}
    for _, node, path in leaves(describe(model), document):
        if (wanted := node.mark(DataFile)) and path:
            earlier = found[path].parameters if path in found else ()
            found[path] = DataFile(tuple(dict.fromkeys((*earlier, *wanted.parameters))))
    return found


def _as_document(value: Any) -> Any:
    """Settings as nested tables again. Amounts stay whole, which `model_dump` would not allow."""
    if isinstance(value, BaseModel | Mapping):
        return {key: _as_document(entry) for key, entry in dict(value).items()}
    if isinstance(value, list | tuple):
        return [_as_document(entry) for entry in value]
    return value


def monitoring_context(methodology: Methodology, settings: Settings) -> Context:
    items = {name.partition(".")[2] for name in methodology.columns(settings)}
    # Headings are read in lower case anyway.
    mixed = tuple(sorted(item for item in items if item != item.lower()))
    context = Context(
        methodology.parameters, settings.timezone, methodology.bucket(settings), mixed
    )
    return context.with_meters(methodology.metering(settings))


def load(
    methodology: Methodology,
    settings: Settings,
    sources: Sequence[Source],
    *,
    cache: Cache | None = None,
    progress: Progress | None = None,
) -> Data:
    wanted = referenced_files(type(settings), _as_document(settings))
    by_name = {source.name: source for source in sources}
    if absent := [name for name in wanted if name not in by_name]:
        raise Refusal(
            *(f'The settings name the file "{name}", which is absent.' for name in absent)
        )
    context = monitoring_context(methodology, settings)
    referenced = {}
    for name, file in wanted.items():
        own = replace(context, parameters=file.parameters, bucket=None)
        own = own.with_meters(context.metering)
        referenced[name] = read_file(by_name[name], own, cache=cache).readings
    monitoring = read_files(
        [source for source in sources if source.name not in wanted],
        context,
        until=monitoring_span(settings).closes,
        cache=cache,
        progress=progress,
    )
    return Data(monitoring, referenced)
