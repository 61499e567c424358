"""What a package's rebuild.py runs once it has installed the code, in the unpacked folder."""

import argparse
import shutil
import subprocess
import sys
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from reroot import files, schema, timeline
from reroot.data.readers import ReadOptions
from reroot.data.store.importing import file_entry
from reroot.data.store.stored import as_csv
from reroot.data.store.vintages import Entry
from reroot.errors import RerootError, as_flag
from reroot.pipeline import layout
from reroot.pipeline.deposit.packaging import plan_of
from reroot.pipeline.plan import Plan
from reroot.report.provenance import manifest, readme
from reroot.report.provenance.package import archive, contents
from reroot.report.provenance.package.contents import Contents, Withheld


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

    plan = plan_of(recorded, work)
    needed = {
        key: series
        for key, series in listed.withheld.items()
        if key in plan.study_files or series.files.keys() & recorded.inputs.keys()
    }
    supplied = _supplied(package / contents.SUPPLIED, needed)
    stranded = _restore_study_files(plan, listed.withheld, supplied)
    _restore_vintage(plan, listed.withheld, supplied)
    settings = recorded.config
    if stranded:
        others = [chapter for chapter in plan.chapters if chapter not in stranded]
        if not others:
            raise RerootError("Nothing can run without those files.", "Supply them, as above.")
        print(f"Not run, for lack of their files: {', '.join(sorted(stranded))}.")
        settings = {**settings, "only": ",".join(others)}

    run = ["run", *readme.arguments(recorded.vintage, settings), "--offline", "--cores", cores]
    sys.stdout.flush()
    done = subprocess.run([sys.executable, "-m", "reroot", *run, "--dir", work])
    return done.returncode or _compare(_tables(package, listed.redacted), _tables(work))


def _supplied(folder: Path, withheld: dict[str, Withheld]) -> dict[str, Path]:
    found = {path.stem: path for path in sorted(folder.glob("*")) if path.stem in withheld}
    for key in (key for key in withheld if key not in found):
        print(f"{key} is not in the package; save it as {folder}/{key}.csv. {withheld[key].access}")
    return found


def _restore_study_files(
    plan: Plan, withheld: dict[str, Withheld], supplied: dict[str, Path]
) -> set[str]:
    """Put supplied files where the studies read them. Return the studies that still lack one."""
    paths = {key: path for key, (path, _) in plan.study_files.items() if key in withheld}
    for path in paths.values():
        path.unlink(missing_ok=True)
    for key in (key for key in paths if key in supplied):
        paths[key].parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(supplied[key], paths[key])
        if not withheld[key].record.files:  # no vintage holds it
            _say_whether_same(key, files.sha256(supplied[key]) in withheld[key].files.values())
    lacking = {key.partition(".")[0] for key, path in paths.items() if not path.exists()}
    return lacking.intersection(plan.chapters)


def _restore_vintage(plan: Plan, withheld: dict[str, Withheld], supplied: dict[str, Path]) -> None:
    """Store the vintage anew, with the withheld series that were supplied and without the rest."""
    vintage = plan.store.open(plan.vintage)
    if not any(withheld[key].record.files for key in withheld):
        return
    entries = {key: vintage.entry(key) for key in vintage.records if key not in withheld}
    for key in (key for key in vintage.records if key in supplied):
        entries[key] = _restored(plan, withheld[key], supplied[key])
    shutil.rmtree(vintage.folder)
    plan.store.create(vintage.name, entries)


def _restored(plan: Plan, withheld: Withheld, path: Path) -> Entry:
    """A file that has the values that were used, and perhaps later ones, takes their record."""
    record, key = withheld.record, withheld.record.series
    entry = None
    if key in plan.study_files:
        with suppress(RerootError):
            entry = file_entry(plan.catalog, key, path, plan.study_files[key][1])
    entry = entry or file_entry(plan.catalog, key, path, ReadOptions())
    frames = [entry.frame]
    with suppress(RerootError):  # undated values cannot be cut
        frames.append(timeline.between(entry.frame, record.first, record.last))
    same = [
        frame for frame in frames if files.sha256(as_csv(frame).encode()) == record.table.sha256
    ]
    _say_whether_same(key, bool(same))
    return Entry(same[0], record, entry.raw) if same else entry


def _say_whether_same(key: str, same: bool) -> None:
    print(
        f"{key}: the file supplied {'matches' if same else 'DIFFERS from'} the one that was used."
    )


def _tables(folder: Path, left_out: Collection[str] = ()) -> dict[str, str]:
    """Hash a run's tables, and its figures' numbers. Of those left out, the manifest must do."""
    return {
        name: digest if name in left_out else files.sha256(folder / name)
        for name, digest in manifest.read(folder / layout.MANIFEST).outputs.items()
        if name.endswith(".csv") or "/tables/" in name
    }


def _compare(then: dict[str, str], now: dict[str, str]) -> int:
    tables = list(then | now)
    differing = [name for name in tables if then.get(name) != now.get(name)]
    print()
    for name in differing:
        print(f"{'differs' if name in now else 'not made'}: {name}")
    same = len(tables) - len(differing)
    print(f"{same} of {len(tables)} tables are identical to the package's, byte for byte.")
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
