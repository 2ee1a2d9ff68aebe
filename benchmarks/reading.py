"""Times `cdmportal calculate` on a year of two-second readings beside DuckDB and pandas.

    python benchmarks/reading.py [--data FOLDER] [--rounds 3]

Every figure is for a whole process. The cases take turns, so that they meet the same conditions.
The exit status is 1 if a target is missed. It needs Linux or macOS.
"""

import argparse
import json
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

PLAIN_SCRIPT = """
import sys
import pandas as pd
table = pd.read_csv(sys.argv[1], parse_dates=["time"])
print(len(table.set_index("time").resample("1h").mean()))
"""
# The fastest peer, at its best: it is told the types, uses every core, and checks no value. The
# path is written into the query, since DuckDB would import pandas to bind a parameter.
DUCKDB_SCRIPT = """
import sys
import duckdb
path = sys.argv[1].replace("'", "''")
query = f'''
    SELECT date_trunc('hour', time) AS hour, avg(inlet), avg(outlet)
    FROM read_csv('{path}', header = true, auto_detect = false,
                  columns = {{time: 'TIMESTAMP', inlet: 'DOUBLE', outlet: 'DOUBLE'}})
    GROUP BY hour ORDER BY hour
'''
duckdb.execute("SET enable_progress_bar = false")
print(len(duckdb.sql(query).fetchall()))
"""
# As `pip install` has done for the peers. An editable install may have no bytecode yet.
COMPILE = """
import compileall, cdmportal, methodologies, readers
for package in (cdmportal, methodologies, readers):
    compileall.compile_dir(package.__path__[0], quiet=1)
"""
GENERATE = """
import sys
from pathlib import Path
from reading_data import write_folder
write_folder(Path(sys.argv[1]), int(sys.argv[2]), untidy=sys.argv[3] == "True")
"""
# What a portal worker does, with its buckets kept in a folder. The name stands in for the digest.
FROM_CACHE = """
import dataclasses, json, sys, time
from pathlib import Path
from readers.folder import open_folder
from readers.load import load

class Cache:
    def get(self, key):
        path = Path(sys.argv[2], key)
        return path.read_bytes() if path.exists() else None

    def put(self, key, data):
        Path(sys.argv[2], key).write_bytes(data)

start = time.perf_counter()
folder = open_folder(Path(sys.argv[1]))
sources = [dataclasses.replace(source, sha256=source.name) for source in folder.sources]
data = load(folder.methodology, folder.settings, sources, cache=Cache())
result = folder.methodology.calculate(folder.settings, data).as_json()
print(json.dumps(result | {"seconds": time.perf_counter() - start}))
"""
PLAIN, YEAR, TENTH = "pandas script, year", "calculate, year", "calculate, a tenth of the year"
UNTIDY, CACHED = "calculate, untidy year", "recalculate from stored buckets"
DUCKDB, DAY = "DuckDB, year", "calculate, one day"
FOLDERS = {YEAR: ("year", 365), TENTH: ("tenth", 37), DAY: ("day", 1), UNTIDY: ("untidy", 365)}


@dataclass(frozen=True)
class Run:
    wall: float
    cpu: float
    megabytes: float
    output: str


def measure(command: list[str]) -> Run:
    """A child's peak memory starts at its parent's, so this process imports nothing big."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(errors.read())
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Run(wall, usage.ru_utime + usage.ru_stime, peak / 1e6, output.read())


def calculate(folder: Path) -> list[str]:
    program = shutil.which("cdmportal", path=sysconfig.get_path("scripts")) or "cdmportal"
    return [program, "calculate", str(folder), "--json"]


def commands(data: Path, cache: str) -> dict[str, list[str]]:
    subprocess.run([sys.executable, "-P", "-c", COMPILE], check=True)
    cases = {
        case: [sys.executable, "-c", script, str(data / "year" / "analyser.csv")]
        for case, script in ((PLAIN, PLAIN_SCRIPT), (DUCKDB, DUCKDB_SCRIPT))
    }
    for case, (name, days) in FOLDERS.items():
        arguments = [str(data / name), str(days), str(case == UNTIDY)]
        subprocess.run(
            [sys.executable, "-c", GENERATE, *arguments], cwd=Path(__file__).parent, check=True
        )
        cases[case] = calculate(data / name)
    cases[CACHED] = [sys.executable, "-c", FROM_CACHE, str(data / "year"), cache]
    return cases


def print_runs(runs: dict[str, list[Run]]) -> tuple[dict[str, float], dict[str, float]]:
    """Gives each case's median wall time and its peak memory."""
    wall = {case: median(run.wall for run in each) for case, each in runs.items()}
    peak = {case: max(run.megabytes for run in each) for case, each in runs.items()}
    print("| case | wall, median (range) | CPU | peak memory |\n|---|---|---|---|")
    for case, each in runs.items():
        times, cpu = [run.wall for run in each], median(run.cpu for run in each)
        spread = f"{min(times):.2f} to {max(times):.2f}"
        print(f"| {case} | {wall[case]:.2f} s ({spread}) | {cpu:.2f} s | {peak[case]:.0f} MB |")
    return wall, peak


def report(runs: dict[str, list[Run]]) -> bool:
    wall, peak = print_runs(runs)
    credited = {
        case: json.loads(runs[case][0].output)["creditable"] for case in (YEAR, UNTIDY, CACHED)
    }
    warm = median(json.loads(run.output)["seconds"] for run in runs[CACHED])
    if any(int(runs[peer][0].output) != 365 * 24 for peer in (PLAIN, DUCKDB)):
        sys.exit("A peer did not give a mean for each hour of the year.")
    targets = (
        ("year / DuckDB, wall time", wall[YEAR] / wall[DUCKDB], 1.2),
        ("year / pandas script, wall time", wall[YEAR] / wall[PLAIN], 0.8),
        ("year, peak memory in MB", peak[YEAR], 300),
        ("untidy year / year, wall time", wall[UNTIDY] / wall[YEAR], 3),
        ("recalculation once the libraries are loaded, in seconds", warm, 2),
        (
            "credited tonnes, untidy against clean, in %",
            abs(credited[UNTIDY] / credited[YEAR] - 1) * 100,
            0.01,
        ),
        ("credited tonnes, stored against read", abs(credited[CACHED] - credited[YEAR]), 0),
    )
    print()
    for words, value, most in targets:
        print(f"{words}: {value:.2f} (at most {most}) {'ok' if value <= most else 'MISSED'}")
    return all(value <= most for _, value, most in targets)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--data", type=Path, help="keep the generated 1.1 GB here, and reuse it")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        data = (arguments.data or Path(scratch)).resolve()
        cases = commands(data, scratch)
        measure(cases[CACHED])  # fills the cache
        size = (data / "year" / "analyser.csv").stat().st_size / 1e6
        print(
            f"{size:.0f} MB, {os.cpu_count()} cores, Python {platform.python_version()}, "
            f"load average {os.getloadavg()[0]:.1f}\n"
        )
        rounds = [{case: measure(cases[case]) for case in cases} for _ in range(arguments.rounds)]
    return 0 if report({case: [each[case] for each in rounds] for case in cases}) else 1


if __name__ == "__main__":
    sys.exit(main())
