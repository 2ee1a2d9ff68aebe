import re
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import pytest

from readers.folder import open_folder

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
EXPORTS = ROOT / "tests" / "data" / "exports"
YEARS = ROOT / "tests" / "data" / "years"
METERS = ROOT / "tests" / "data" / "meters"
MISTAKES = ROOT / "tests" / "data" / "mistakes"


def assert_subset(expected, actual, place="result"):
    """Every number of an expected.json is in the result: whole ones exactly, others to 1e-6."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_subset(value, actual[key], f"{place}.{key}")
    elif isinstance(expected, list):
        assert len(actual) == len(expected), place
        for number, value in enumerate(expected):
            assert_subset(value, actual[number], f"{place}[{number}]")
    elif isinstance(expected, float):
        assert actual == pytest.approx(expected, rel=1e-6, abs=1e-6), place
    else:
        assert actual == expected, place


def with_crediting_start(folder, given):
    """The command line's result for a folder, had it the keys that the portal adds."""
    opened = open_folder(folder)
    keys = {key: given[key] for key in ("crediting_start", "counted_from") if key in given}
    settings = opened.methodology.settings.model_validate(opened.document | keys)
    return replace(opened, settings=settings).calculate().as_json()


def one_line(page):
    """Where a template breaks its lines makes no difference to a reader, so none to a test."""
    return re.sub(r"[ \n]+", " ", page)


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.found, self.open = {}, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = given.get("name")
        if tag == "input" and name and given.get("type") != "file":
            if given.get("type") not in ("checkbox", "radio") or "checked" in given:
                self.found[name] = given.get("value", "")
        elif tag in ("select", "textarea"):
            self.open = (tag, name)
        elif tag == "option" and ("selected" in given or self.open[1] not in self.found):
            self.found[self.open[1]] = given["value"]

    def handle_data(self, data):
        if self.open and self.open[0] == "textarea":
            self.found[self.open[1]] = data

    def handle_endtag(self, tag):
        if self.open and tag == self.open[0]:
            self.open = None


def fields_of(page):
    """What a browser would send for the forms on a page, if nothing were touched."""
    parser = _Fields()
    parser.feed(page)
    return parser.found


def ticks_on(page):
    """What confirms every guess on a mapping page."""
    return dict.fromkeys(re.findall(r'name="(confirm_\w+)"', page), "on")
