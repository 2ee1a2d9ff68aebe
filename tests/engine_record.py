"""What each version of the engine gives for the sample folders.

`python -m tests.engine_record` records a new version, or a new or edited sample. It never changes
a figure that is recorded already.
"""

import hashlib
import json

from methodologies.core.version import ENGINE
from methodologies.core.zones import TZDATA
from readers.folder import open_folder
from tests.support import EXAMPLES, ROOT

RECORD = ROOT / "tests" / "data" / "engine.json"
SAMPLES = sorted(
    file.parent for home in (EXAMPLES, RECORD.parent) for file in home.rglob("project.toml")
)


def key_of(folder):
    """An edited sample is another sample."""
    digest = hashlib.sha256((folder / "project.toml").read_bytes())
    for source in open_folder(folder).sources:
        digest.update((folder / source.name).read_bytes())
    return f"{folder.name} {digest.hexdigest()[:12]}"


def figures(folder):
    """Every number of the result, and each warning with its weight. Words may change freely."""
    result, found = open_folder(folder).calculate().as_json(), {}
    for vintage in result["vintages"]:
        numbers = {k: v for k, v in vintage.items() if isinstance(v, int | float)}
        numbers |= vintage["values"] | vintage.get("periods", {})
        found |= {f"{vintage['year']} {name}": value for name, value in numbers.items()}
    for warning in result["warnings"]:
        name = f"{warning['weight']} {warning['code']}"
        found[name] = found.get(name, 0) + warning.get("tonnes", 0)
    return found | result["values"]


def recorded():
    """Nothing, if the record is of another engine."""
    record = json.loads(RECORD.read_text()) if RECORD.exists() else {}
    return record if record.get("engine") == ENGINE else {"tzdata": TZDATA, "samples": {}}


if __name__ == "__main__":
    known = recorded()
    samples = {key_of(folder): folder for folder in SAMPLES}
    lines = [
        f"{json.dumps(key)}: {json.dumps(known['samples'].get(key) or figures(folder))}"
        for key, folder in samples.items()
    ]
    head = f'{{"engine": "{ENGINE}", "tzdata": "{known["tzdata"]}", "samples": {{\n'
    RECORD.write_text(head + ",\n".join(lines) + "\n}}\n")
