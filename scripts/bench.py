"""Print the tables of docs/performance.md, for this checkout and, beside it, for another."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from bench_calls import CALLS, LONG_CALLS

HERE = Path(__file__).resolve().parent
PATIENCE = 40  # seconds for a call on a million points
Rows = Iterator[tuple[str, str]]

# Whole programs, each timed in a new process with an empty cache. y has 200 values.
DATA = """
import numpy as np
fast, noise = np.random.default_rng(0).standard_normal((2, 600))
y, x = (fast + noise).cumsum()[2::3], fast[2::3]
"""
FIRST_CALLS = {
    "Import statsmodels, and `adfuller`": "import statsmodels.tsa.stattools as s; s.adfuller(y)",
    **{
        f"Import reroot, and `{call}`": f"import reroot; reroot.{call}"
        for call in (
            *("adf(y)", "cadf(y, x)", "mcadf(y, fast)", "cadf_break(y, x)", "kpss(x)"),
            *("garch_lr(y)", "adf(y, bootstrap=1999)"),
        )
    },
}


@dataclass(frozen=True)
class Checkout:
    """A checkout's code, run in its own environment if it has one, with an empty cache."""

    root: Path
    scratch: Path

    def python(self, cache: str) -> tuple[Path, dict[str, str]]:
        own = self.root / ".venv/bin/python"
        environment = {
            "PYTHONPATH": str(self.root / "src"),
            "NUMBA_CACHE_DIR": str(self.scratch / cache),
            "REROOT_OFFLINE": "1",
        }
        return own if own.exists() else Path(sys.executable), os.environ | environment

    def call(self, name: str, timeout: float | None = None) -> str:
        python, environment = self.python("cache")
        command = [python, HERE / "bench_calls.py", name]
        try:
            done = subprocess.run(
                command, env=environment, timeout=timeout, capture_output=True, text=True
            )
        except subprocess.TimeoutExpired:
            return f"over {timeout} s"
        return "failed: " + done.stderr.splitlines()[-1] if done.returncode else done.stdout.strip()

    def reroot(self, *words: object, cache: str = "cache") -> tuple[float, float]:
        return self.run("-m", "reroot", *words, cache=cache)

    def first(self, *words: object) -> str:
        """Time Python with these arguments and an empty cache. Return the best of three tries."""
        caches = (Path(tempfile.mkdtemp(dir=self.scratch)).name for _ in range(3))
        return f"{min(self.run(*words, cache=cache)[0] for cache in caches):.1f} s"

    def run(self, *words: object, cache: str) -> tuple[float, float]:
        """Return the seconds that Python takes, and the gigabytes of its largest process."""
        python, environment = self.python(cache)
        command = [str(word) for word in (python, *words)]
        started = time.perf_counter()
        with tempfile.TemporaryFile("w+") as output:
            # Snakemake would take a profile from the current folder, which is this checkout.
            process = subprocess.Popen(
                command, cwd=self.scratch, env=environment, stdout=output, stderr=output
            )
            _, status, usage = os.wait4(process.pid, 0)
            if status:
                output.seek(0)
                sys.exit(f"{' '.join(command)} failed:\n{output.read()}")
        return time.perf_counter() - started, usage.ru_maxrss / 1e6


def calls(checkout: Checkout, _: Path | None) -> Rows:
    for name in CALLS:
        yield name, checkout.call(name)


def first(checkout: Checkout, _: Path | None) -> Rows:
    for name, program in FIRST_CALLS.items():
        yield name, checkout.first("-c", DATA + program)
    checkout.reroot("init", "first")
    test = ["test", "adf", "first/data/us_gdp.csv", "--log"]
    yield "`reroot test adf`", checkout.first("-m", "reroot", *test)
    order = ["order", "first/data/us_macro.csv", "--trend", "ct"]
    yield "`reroot order`, 12 series", checkout.first("-m", "reroot", *order)


def million(checkout: Checkout, _: Path | None) -> Rows:
    for name in LONG_CALLS:
        yield name, checkout.call(name, timeout=PATIENCE)


def studies(checkout: Checkout, _: Path | None) -> Rows:
    folder = checkout.scratch / "studies"
    checkout.reroot("init", folder)
    study = folder / "config/studies/gdp.yaml"
    text = "series: {{y: {{file: data/us_gdp.csv, transform: log}}}}\n"
    text += "tests: [{{method: adf, y: y, lags: {}}}]\n"
    for lags in (1, 2):
        study.write_text(text.format(lags))
        seconds, _ = checkout.reroot("run", "--dir", folder, "--cores", 2)
    yield "A small study, rerun after an edit", f"{seconds:.1f} s"

    study.unlink()
    for number in range(50):
        study.with_stem(f"study{number}").write_text(text.format(number % 10))
    seconds, _ = checkout.reroot("run", "--dir", folder, "--cores", 1)
    yield "50 studies of one test each, one core", f"{seconds:.0f} s"


def replication(checkout: Checkout, data: Path | None) -> Rows:
    folder = checkout.scratch / "replication"
    folder.mkdir()

    def run(vintage: str) -> tuple[float, float]:
        if data:
            checkout.reroot("data", "import", data / vintage, "--vintage", vintage, "--dir", folder)
        return checkout.reroot("run", "--dir", folder, "--cores", 2, cache="run")

    seconds, gigabytes = run("early")
    name = f"Full replication on {'all' if data else 'the bundled'} data, compiling included"
    yield name, f"{seconds:.0f} s, at most {gigabytes:.2f} GB a job"
    draws = sum(path.stat().st_size for path in (folder / "results/simulations").rglob("*.*"))
    yield "Its draws on disk", f"{draws / 1e6:.0f} MB"
    if data:
        yield "A new vintage", f"{run('late')[0]:.0f} s"


PARTS: dict[str, Callable[[Checkout, Path | None], Rows]] = {
    part.__name__: part for part in (first, calls, million, studies, replication)
}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=PARTS, help="one part; repeatable")
    parser.add_argument("--full", action="store_true", help="also time the full replication")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="a second checkout")
    parser.add_argument(
        "--data",
        type=Path,
        default=os.environ.get("REROOT_TEST_DATA"),
        help="a folder with the series of two vintages, in early/ and late/",
    )
    return parser.parse_args()


def main() -> None:
    given = arguments()
    parts = given.only or [name for name in PARTS if given.full or name != "replication"]
    roots = [HERE.parent, *([given.against.resolve()] if given.against else [])]
    data = given.data and given.data.resolve()
    print("| Work | This checkout |" + (" The other |" if given.against else ""))
    print("|---" * (1 + len(roots)) + "|")
    with tempfile.TemporaryDirectory() as scratch:
        checkouts = [Checkout(root, Path(tempfile.mkdtemp(dir=scratch))) for root in roots]
        for part in parts:
            # The checkouts take turns at each row, so a slow spell of the machine hits both.
            for row in zip(*(PARTS[part](each, data) for each in checkouts), strict=True):
                print("|", " | ".join([row[0][0], *(cell for _, cell in row)]), "|", flush=True)


if __name__ == "__main__":
    main()
