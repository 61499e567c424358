"""Make this package's results again, and compare them: python3 rebuild.py [--cores N]

It installs the package's code in .venv/, runs it in rebuilt/, and changes nothing else.
"""

import json
import os
import subprocess
import sys
import venv
from pathlib import Path


def main(here: Path) -> int:
    contents = json.loads((here / "contents.json").read_bytes())
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"This needs Python 3.11 or later. The results came from {contents['python']}.")
    pins = "environment.txt"
    if "{}.{}".format(*sys.version_info) != contents["python"]:
        pins = "requirements.lock"
        print(f"The results came from Python {contents['python']}; last digits may differ here.")
    python, ready = here / ".venv/bin/python", here / ".venv/ready"
    if not ready.exists():
        print(f"Installing {contents['wheel']} with the versions in code/{pins}.", flush=True)
        venv.create(here / ".venv", clear=True, symlinks=True, with_pip=True)
        install = ["install", "--quiet", "--constraint", f"code/{pins}", contents["wheel"]]
        if subprocess.run([python, "-I", "-m", "pip", *install], cwd=here).returncode:
            sys.exit("The installation failed. It needs a network, to reach the package index.")
        ready.touch()
    # Another reroot on the PYTHONPATH must not take the place of the package's.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    step = ["-m", "reroot.pipeline.deposit.rebuilding", *sys.argv[1:]]
    return subprocess.run([python, *step], cwd=here, env=environment).returncode


if __name__ == "__main__":
    sys.exit(main(Path(__file__).resolve().parent))
