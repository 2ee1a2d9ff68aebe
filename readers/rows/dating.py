"""The time stamp of each row of a block, from one column or several."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from readers.cells import packed
from readers.cells.conventions import Conventions
from readers.cells.order import FEWEST_DAYS
from readers.cells.stamps import EARLIEST, LATEST, NO_OFFSET, Stamps, read_clock, read_stamps
from readers.cells.zones import ANY_NAME, is_nameless
from readers.clock import DAY, HOUR
from readers.errors import quoted
from readers.formats.block import Block
from readers.rows.observations import Observations
from readers.structure.checks import start_or_end
from readers.structure.layout import Layout
from readers.structure.plan import Plan


def stamps_of(plan: Plan, block: Block, conventions: Conventions, found: Observations) -> Stamps:
    layout = plan.layout
    if block.stamps is not None:
        valid = (block.stamps >= EARLIEST) & (block.stamps < LATEST)
        stamps = Stamps(block.stamps, valid, kinds={"time": 0})
    else:
        dates = date_cells(plan, layout, block)
        year_first = True if layout.date[1:] else conventions.year_first
        stamps = read_stamps(
            dates, conventions.day_first, _zone(plan), year_first=year_first, ends=plan.ends
        )
        _check_swapped(plan, block, stamps, conventions, found)
        _ask_about_hour_24(plan, block, stamps)
        if layout.clock is not None:
            _add_clock(plan, block, stamps, dates, found)
    if plan.stated_offset is not None and "time" in stamps.kinds:
        unset = slice(None) if stamps.offsets is None else stamps.offsets == NO_OFFSET
        stamps.set_offsets(unset, plan.stated_offset)
    found.stamp_kinds = {kind: int(block.lines[row]) for kind, row in stamps.kinds.items()}
    return stamps


def date_cells(plan: Plan, layout: Layout, block: Block) -> pa.StringArray:
    parts = [block.text[column] for column in layout.date]
    if parts[1:]:
        return pc.binary_join_element_wise(*parts, "-")
    sample = [row.cell(layout.date[0]) for row in layout.sample]
    is_timed = layout.clock is not None or bool(layout.hours)
    are_days = is_timed or plan.source.options.year_first is not None
    return packed.respelled(parts[0], packed.spelling(sample, are_days=are_days))


def _zone(plan: Plan) -> str:
    """A zone with no abbreviation of its own takes any, once it is named for this very file."""
    return ANY_NAME if plan.source.options.timezone and is_nameless(plan.zone) else plan.zone


def _ask_about_hour_24(plan: Plan, block: Block, stamps: Stamps) -> None:
    if plan.source.options.timestamps is None and "hour 24" in stamps.kinds:
        row = block.row(stamps.kinds["hour 24"])
        raise start_or_end(
            f"{plan.source.name}, row {row.line}: {quoted(row.cell(plan.layout.date[0]))} has the "
            "hour 24, which suggests"
        )


def _add_clock(
    plan: Plan, block: Block, stamps: Stamps, dates: pa.StringArray, found: Observations
) -> None:
    assert plan.layout.clock is not None
    clock = read_clock(block.text[plan.layout.clock], _zone(plan), ends=plan.ends)
    # A report may print each date only once, or merge its cells.
    stamps.fill_down(clock.valid & (pc.binary_length(dates).to_numpy() == 0))
    stamps.valid &= clock.valid & (stamps.local % DAY == 0)
    days, stamps.local = stamps.local, stamps.local + clock.local
    stamps.offsets = clock.offsets
    stamps.kinds |= {"time": 0, **clock.kinds}
    _check_production_days(plan, block, stamps, days, found)


def _check_production_days(
    plan: Plan, block: Block, stamps: Stamps, days: np.ndarray, found: Observations
) -> None:
    """A log that runs from 06:00 to 05:00 under one date would put its night a day early."""
    rows = np.flatnonzero(stamps.valid)
    local, days = stamps.local[rows], days[rows]
    steps = np.diff(local)
    if (steps < 0).sum() > (steps > 0).sum() * 0.6:
        return
    back = np.flatnonzero((steps <= -12 * HOUR) & (np.diff(days) == 0)) + 1
    # A day that was merely exported twice goes back to a time that it has had.
    fresh = [at for at in back[:400] if local[at] < local[:at][days[:at] == days[at]].min()]
    found.faults.add(
        plan.layout.stamp_heading,
        "The time goes back past midnight but the date stays",
        "Give each row its calendar date; midnight at the end of a day is 24:00.",
        block.lines,
        rows[np.array(fresh, int)],
        lambda row: quoted(" ".join(map(block.row(row).cell, plan.layout.stamp_columns))),
    )


def _check_swapped(
    plan: Plan, block: Block, stamps: Stamps, conventions: Conventions, found: Observations
) -> None:
    """Dates that were misread before they got here, or that have their year in front or none."""
    is_told = plan.source.options.year_first is not None
    is_open = conventions.day_first is not None or is_told or "month" in stamps.kinds
    if not is_open or not stamps.valid.any():
        return
    rows = np.flatnonzero(stamps.valid)
    days = stamps.local[rows] // DAY
    changes = np.flatnonzero(np.diff(days, prepend=0))
    dates, firsts = np.unique(days[changes], return_index=True)
    jumps = np.diff(dates)
    yearly = changes[firsts[:-1][(jumps == 365) | (jumps == 366)]]
    cells = block.text[plan.layout.date[0]]
    remedy = "Write all dates as 2013-03-31."
    # A few yearly records are what the question about the year is there for.
    if len(yearly) > max(FEWEST_DAYS - 2 if is_told else 1, len(jumps) / 2):
        what, suspects = "The day seems to stand where the year is expected", rows[yearly]
        if "month" not in stamps.kinds:
            remedy = "Check the option year_first, or write all dates as 2013-03-31."
    elif not plan.table.grid.separator and "month" not in stamps.kinds:
        what = "A spreadsheet seems to have swapped day and month"
        suspects = _converted_dates(cells, stamps)
    else:
        return
    found.faults.add(
        plan.layout.stamp_heading,
        what,
        remedy,
        block.lines,
        suspects,
        lambda row: quoted(cells[row].as_py()),
    )


def _converted_dates(cells: pa.StringArray, stamps: Stamps) -> np.ndarray:
    """Under the wrong locale, exactly the days up to the 12th become dates; the rest stay text."""
    is_typed = pc.match_substring_regex(cells, r"^\d{4}-").to_numpy(zero_copy_only=False)
    days = stamps.local.view("datetime64[ns]").astype("datetime64[D]")
    is_early = days - days.astype("datetime64[M]") < np.timedelta64(12, "D")
    valid = stamps.valid
    is_split = (is_typed == is_early)[valid].all() and not is_typed[valid].all()
    return np.flatnonzero(is_typed & valid & is_split)
