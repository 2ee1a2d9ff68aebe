"""``cdmportal conform``: what every methodology must do, tried on its example folders."""

import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence

from cdmportal.conformance import engine, portal, workbook
from cdmportal.conformance.examples import Example, Suite, suites
from methodologies.core.errors import BrokenContract, Refusal

Check = Callable[[Suite], Iterable[str]]


def _of_each(check: Callable[[Example], Iterable[str]]) -> Check:
    def of_suite(suite: Suite) -> Iterator[str]:
        for example in suite.examples:
            yield from (f"{example.folder.name}: {fault}" for fault in check(example))

    return of_suite


# The first must hold for the others to mean anything.
CHECKS: dict[str, Check] = {
    "contract": _of_each(engine.contract),
    "equations": engine.equations,
    "lapses": _of_each(engine.lapses),
    "cuts": _of_each(engine.cuts),
    "workbook": _of_each(workbook.agrees),
    "portal": _of_each(portal.renders),
}


def faults(suite: Suite, check: str) -> list[str]:
    if not suite.examples:
        return ["It has no example folder to try."]
    try:
        return list(CHECKS[check](suite))
    except (BrokenContract, Refusal) as error:
        return str(error).splitlines()
    except Exception:
        return traceback.format_exc().splitlines()


def conform(code: str | None, only: Sequence[str] = ()) -> int:
    """Prints each verdict, and returns 1 if any is a failure."""
    if unknown := [name for name in only if name not in CHECKS]:
        raise Refusal(f'There is no check "{unknown[0]}". Choose from {", ".join(CHECKS)}.')
    chosen, status = [name for name in CHECKS if name in (only or CHECKS)], 0
    with portal.scratch_portal(needed="portal" in chosen):
        for suite in suites(code):
            for name in chosen:
                found = faults(suite, name)
                print(f"{suite.name}, {name}: {'FAILED' if found else 'passed'}", flush=True)
                for line in found:
                    print(f"  {line}")
                status |= bool(found)
                if found and (name == "contract" or not suite.examples):
                    break
    return status
