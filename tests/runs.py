"""Run reroot as a user would, in a process of its own."""

import os
import subprocess
import sys

import yaml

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


def modified(folder, pattern):
    return {path: path.stat().st_mtime_ns for path in folder.glob(pattern) if path.is_file()}


def contents(folder, *patterns):
    paths = (path for pattern in patterns for path in folder.glob(pattern))
    return {path.relative_to(folder): path.read_bytes() for path in paths}
