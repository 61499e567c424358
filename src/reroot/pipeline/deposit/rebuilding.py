"""What a package's rebuild.py runs once it has installed the code, in the unpacked folder."""

import argparse
import shutil
import subprocess
import sys
from collections.abc import Collection
from pathlib import Path

from reroot import files, schema
from reroot.errors import RerootError, as_flag
from reroot.pipeline import layout
from reroot.pipeline.deposit import archive, supplying
from reroot.pipeline.provenance import contents, manifest, readme
from reroot.pipeline.provenance.contents import Contents, Withheld


def rebuild(package: Path, cores: str) -> int:
    """Run again from the package's inputs. Return 0 if every table has the package's bytes."""
    listed = schema.load(package / contents.NAME, Contents)
    recorded, work = manifest.read(package / layout.MANIFEST), package / contents.REBUILT
    hashes = archive.checksums((package / contents.CHECKSUMS).read_bytes())
    for name in listed.inputs:
        if files.sha256(package / name) != hashes[name]:
            print(f"{name} has changed since the package was made.")
    shutil.rmtree(work / "data" / "vintages", ignore_errors=True)
    archive.unpack({name: (package / name).read_bytes() for name in listed.inputs}, work)

    lacking = supplying.restore(package, listed, recorded.vintage, work)

    run = ["run", *readme.arguments(recorded.vintage, recorded.config), "--cores", cores]
    sys.stdout.flush()
    done = subprocess.run([sys.executable, "-m", "reroot", *run, "--offline", "--dir", work])
    if done.returncode:
        return done.returncode
    waiting = [listed.withheld[key] for key in sorted(lacking)]
    return _compare(_tables(package, listed.redacted), _tables(work), waiting)


def _tables(folder: Path, left_out: Collection[str] = ()) -> dict[str, str]:
    """Hash a run's tables, and its figures' numbers. Of those left out, the manifest must do."""
    return {
        name: digest if name in left_out else files.sha256(folder / name)
        for name, digest in manifest.read(folder / layout.MANIFEST).outputs.items()
        if name.endswith(".csv") or "/tables/" in name
    }


def _compare(then: dict[str, str], now: dict[str, str], lacking: list[Withheld]) -> int:
    """Name the tables that differ, and set apart those that lack a withheld series."""
    tables = list(then | now)
    differing = [name for name in tables if then.get(name) != now.get(name)]
    waiting = 0
    print()
    for name in differing:
        is_summary = Path(name).parent == layout.REPORTS  # such as the scorecard of all tables
        needs = [one.name for one in lacking if is_summary or Path(name).stem in one.exhibits]
        if needs:
            waiting += 1
            print(f"needs {', '.join(needs)}: {name}")
        else:
            print(f"{'differs' if name in now else 'not made'}: {name}")
    same = len(tables) - len(differing)
    print(f"{same} of {len(tables)} tables are identical to the package's, byte for byte.")
    if waiting:
        print(f"Of the other {len(differing)}, {waiting} cannot be made without a withheld series.")
    return 1 if differing else 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python3 rebuild.py")
    parser.add_argument("--cores", metavar="N", default="all", help="jobs to run at once")
    try:
        sys.exit(rebuild(Path(), parser.parse_args().cores))
    except RerootError as error:
        sys.exit(f"Error: {error.spelled(as_flag)}")
    except OSError as error:
        sys.exit(f"Error: {error.filename}: {error.strerror}. Unpack the package again.")
