"""What answers are made of. Every field may be left empty: an assessment says what is missing."""

from typing import Annotated

from pydantic import Field, StringConstraints

from methodologies.core.fields import EvidenceName, LongText, Model

Line = Annotated[str, StringConstraints(strip_whitespace=True, max_length=200)]
Prose = Annotated[str, LongText(), StringConstraints(strip_whitespace=True, max_length=10_000)]
Justification = Annotated[Prose, Field(title="Justification")]
Files = Annotated[list[Annotated[str, EvidenceName()]], Field(title="Evidence")]


class Backed(Model):
    """For a condition that the fixed parameters decide."""

    justification: Justification = ""
    evidence: Files = []


class Declared(Model):
    holds: bool | None = Field(default=None, title="This is true of the project")
    justification: Justification = ""
    evidence: Files = []


def unanswered(answer: Model, *keys: str) -> list[str]:
    """The titles of those of ``keys`` that are empty, in quotation marks."""
    fields = type(answer).model_fields
    return [f'"{fields[key].title}"' for key in keys if getattr(answer, key) in (None, "", [])]
