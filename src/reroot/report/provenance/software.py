"""The versions of the software that a run uses."""

import os
import platform
import re
import subprocess
from functools import cache
from importlib import metadata
from typing import Any

from reroot import files


def environment(source_digest: str) -> dict[str, Any]:
    return {
        "version": metadata.version("reroot"),
        "source_digest": source_digest,
        "commit": _commit(),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        "cores": os.cpu_count(),
        "packages": packages(),
    }


@cache
def packages() -> dict[str, str]:
    needs = [need for need in metadata.requires("reroot") or [] if "extra ==" not in need]
    names = sorted(re.split(r"[^\w.-]", need)[0] for need in needs)
    return {name: metadata.version(name) for name in names}


def _commit() -> str | None:
    if not (files.PROJECT / ".git").exists():
        return None
    command = ["git", "-C", str(files.PROJECT), "describe", "--always", "--dirty", "--abbrev=12"]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None
