"""Run reroot as a user would, in a process of its own."""

import os
import subprocess
import sys

import numpy as np
import pandas as pd
import yaml

from reroot import files

COMMAND = [sys.executable, "-m", "reroot"]


def small_project(folder, scale=0.002, **config):
    (folder / "config").mkdir(parents=True, exist_ok=True)
    settings = {"replications": {"scale": scale}, **config}
    (folder / "config" / "config.yaml").write_text(yaml.safe_dump(settings))
    return folder


def reroot(*arguments, folder, status=0):
    """Downloads are off unless the test has pointed them at its own server."""
    environment = dict(os.environ)
    if not environment.get("REROOT_BASE_URL", "").startswith("http://127.0.0.1:"):
        environment["REROOT_OFFLINE"] = "1"
    command = [*COMMAND, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def snakemake(*arguments, folder, status=0):
    command = [sys.executable, "-m", "snakemake", "-s", files.PROJECT / "Snakefile", "--cores", "1"]
    done = subprocess.run([*command, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def modified(folder, pattern):
    return {path: path.stat().st_mtime_ns for path in folder.glob(pattern) if path.is_file()}


def contents(folder, *patterns):
    paths = (path for pattern in patterns for path in folder.glob(pattern))
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def walk_and_noise(path, seed=0, length=120):
    """Write two annual columns: A has a unit root, and B has none."""
    shocks = np.random.default_rng(seed).standard_normal((2, length))
    years = pd.Index(range(1900, 1900 + length), name="year")
    frame = pd.DataFrame({"A": shocks[0].cumsum(), "B": shocks[1]}, years).round(4)
    path.parent.mkdir(parents=True, exist_ok=True)
    frame.to_csv(path)
    return frame


def write_study(folder, name="mine", series=None, **test):
    """Write a study of one ADF test, by default of column A of data/x.csv."""
    study = {
        "series": {"y": series or {"file": "data/x.csv", "column": "A"}},
        "tests": [{"method": "adf", "y": "y", "lags": 0, **test}],
    }
    path = folder / "config" / "studies" / f"{name}.yaml"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(yaml.safe_dump(study, sort_keys=False))
    return path


def rewrite_in_place(path, content):
    """Change a file and keep its times, as `cp -p` and unpacking do."""
    times = path.stat()
    path.write_bytes(content)
    os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))


def statistic(folder, vintage="bundled", study="mine"):
    return float(pd.read_csv(folder / f"results/vintages/{vintage}/{study}/cells.csv").value[0])
