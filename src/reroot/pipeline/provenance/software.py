"""The machine, and the versions of the software, that a run uses."""

import os
import platform
import re
import subprocess
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from reroot import files


def environment(source_digest: str) -> dict[str, Any]:
    return {
        "version": metadata.version("reroot"),
        "source_digest": source_digest,
        "commit": _commit(),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        "processor": _processor(),
        "cores": os.cpu_count(),
        "packages": packages(),
    }


@cache
def packages() -> dict[str, str]:
    needs = [need for need in metadata.requires("reroot") or [] if "extra ==" not in need]
    names = sorted(re.split(r"[^\w.-]", need)[0] for need in needs)
    return {name: metadata.version(name) for name in names}


def _processor() -> str:
    """Name the processor. On Linux, `platform` does not know the model."""
    info = Path("/proc/cpuinfo")
    model = info.is_file() and re.search(r"^model name\s*: (.+)", info.read_text(), re.MULTILINE)
    return model[1] if model else platform.processor() or platform.machine()


def _commit() -> str | None:
    if not (files.PROJECT / ".git").exists():
        return None
    command = ["git", "-C", str(files.PROJECT), "describe", "--always", "--dirty", "--abbrev=12"]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None
