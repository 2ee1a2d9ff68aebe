"""The root of the error hierarchy."""

from typing import Any

from methodologies.core.notes import Notice, Weight


class Refusal(Exception):
    """An expected "no", in words that a user can act on. Anything else that is raised is a bug.

    Each problem names what is wrong, where, and the cure. ``notices`` are the same problems with
    what each is about.
    """

    def __init__(self, *problems: str | Notice) -> None:
        super().__init__(*problems)
        self.notices = tuple(
            given if isinstance(given, Notice) else problem("refused", given) for given in problems
        )
        self.problems = tuple(notice.message for notice in self.notices)

    def __str__(self) -> str:
        return "\n".join(self.problems)


def problem(code: str, message: str, title: str = "", **more: Any) -> Notice:
    """A problem for a `Refusal`, which pages group with the others of its code."""
    return Notice(code, message, title=title, weight=Weight.REFUSAL, **more)


class BrokenContract(Exception):
    """A methodology's own mistake, which would make a wrong result look right. It is a bug."""

    def __init__(self, *faults: str) -> None:
        super().__init__("\n".join(dict.fromkeys(faults)))
