"""Times a year of two-second readings that feed formulas against the same year read directly.

    python benchmarks/formulas.py [--data FOLDER] [--rounds 5]

Both cases read the same files, and take turns. Every figure is for a whole `cdmportal calculate`.
The exit status is 1 if the target is missed or the results differ. It needs Linux or macOS.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from reading import Run, calculate, measure, print_runs

MOST = 1.3
DIRECT, DERIVED = "read directly", "through formulas"
GENERATE = """
import sys
from pathlib import Path
from reading_data import write_folder, write_metered
write_folder(Path(sys.argv[1]), 365, untidy=False)
write_metered(Path(sys.argv[2]), Path(sys.argv[1]))
"""


def report(runs: dict[str, list[Run]]) -> bool:
    print_runs(runs)
    pairs = list(zip(runs[DERIVED], runs[DIRECT], strict=True))
    wall = median(ours.wall / theirs.wall for ours, theirs in pairs)
    cpu = median(ours.cpu / theirs.cpu for ours, theirs in pairs)
    derived, direct = (
        sum(vintage["reductions"] for vintage in json.loads(run.output)["vintages"])
        for run in pairs[0]
    )
    is_fast, is_same = max(wall, cpu) <= MOST, math.isclose(derived, direct, rel_tol=1e-9)
    print(
        f"\nwall {wall:.2f}, CPU {cpu:.2f} times (at most {MOST}) {'ok' if is_fast else 'MISSED'}"
    )
    print(f"reductions {derived:,.3f} and {direct:,.3f} tCO2e {'ok' if is_same else 'DIFFERENT'}")
    return is_fast and is_same


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--data", type=Path, help="keep the generated 519 MB here, and reuse it")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        data = (arguments.data or Path(scratch)).resolve()
        folders = {DIRECT: data / "year", DERIVED: data / "metered"}
        command = [sys.executable, "-c", GENERATE, *map(str, folders.values())]
        subprocess.run(command, cwd=Path(__file__).parent, check=True)
        measure(calculate(folders[DIRECT]))  # so that neither case reads a cold file
        print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}\n")
        runs: dict[str, list[Run]] = {case: [] for case in folders}
        for number in range(arguments.rounds):
            for case in sorted(folders, reverse=bool(number % 2)):
                runs[case].append(measure(calculate(folders[case])))
    return 0 if report(runs) else 1


if __name__ == "__main__":
    sys.exit(main())
