"""All the files of one calculation."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

from pydantic import BaseModel

from methodologies.core.errors import Refusal
from methodologies.core.fields import DataFile
from methodologies.core.methodology import Methodology
from methodologies.core.notes import Notice
from methodologies.core.readings import Data
from methodologies.core.schema import describe, leaves
from methodologies.core.settings import Settings
from methodologies.core.vintages import monitoring_span
from readers.cache import Cache
from readers.context import Context, Progress
from readers.errors import Ambiguous
from readers.file import read_buckets, read_file
from readers.merge import read_files
from readers.review.account import Account
from readers.short_years import HISTORY, is_about_years, with_years_last
from readers.source import Source

_YEAR = timedelta(days=366)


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


def file_context(file: DataFile | None, monitoring: Context) -> Context:
    """For a file that a setting names, or with None for any other."""
    if file is None:
        return monitoring
    own = replace(monitoring, parameters=file.parameters, bucket=None)
    return own.with_meters(monitoring.metering)


def as_loaded(
    methodology: Methodology, settings: Settings, sources: Sequence[Source], cache: Cache | None
) -> tuple[list[Source], list[Notice]]:
    """The files with the options that `load` reads them by, and a warning if it added any."""
    wanted = referenced_files(type(settings), _as_document(settings))
    context, period = monitoring_context(methodology, settings), monitoring_span(settings)
    began = min(period.start, settings.crediting_start or period.start)
    # The earlier days of the period's first crediting year may be counted too.
    counted = replace(period, start=max(began, period.start - _YEAR))
    past = replace(period, start=began - HISTORY)

    def read(source: Source) -> Account:
        own = file_context(wanted.get(source.name), context)
        return read_buckets(source, own, cache, None).account

    return with_years_last(sources, read, lambda source: past if source.name in wanted else counted)


def load(
    methodology: Methodology,
    settings: Settings,
    sources: Sequence[Source],
    *,
    cache: Cache | None = None,
    progress: Progress | None = None,
) -> Data:
    try:
        return _load(methodology, settings, sources, cache, progress)
    except Ambiguous as question:
        if not is_about_years(question):
            raise
        answered, notices = as_loaded(methodology, settings, sources, cache)
        if not notices:
            raise
    data = _load(methodology, settings, answered, cache, progress)
    monitoring = replace(data.monitoring, notices=(*data.monitoring.notices, *notices))
    return replace(data, monitoring=monitoring)


def _load(
    methodology: Methodology,
    settings: Settings,
    sources: Sequence[Source],
    cache: Cache | None,
    progress: Progress | None,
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
        own = file_context(file, context)
        referenced[name] = read_file(by_name[name], own, cache=cache).readings
    monitoring = read_files(
        [source for source in sources if source.name not in wanted],
        context,
        until=monitoring_span(settings).closes,
        cache=cache,
        progress=progress,
    )
    return Data(monitoring, referenced)
