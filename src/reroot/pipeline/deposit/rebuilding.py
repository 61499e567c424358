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
from reroot.report.provenance.manifest import Manifest
from reroot.report.provenance.package import archive, contents
from reroot.report.provenance.package.contents import Contents, Withheld
from reroot.studies.names import slug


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

    needed = {
        key: series
        for key, series in listed.withheld.items()
        if series.study_file or series.files.keys() & recorded.inputs.keys()
    }
    supplied = _supplied(package / contents.SUPPLIED, needed)
    if stranded := _restore_study_files(work, needed, supplied):
        recorded = _without(stranded, recorded, work)
    _restore_vintage(plan_of(recorded, work), listed.withheld, supplied)

    run = ["run", *readme.arguments(recorded.vintage, recorded.config), "--cores", cores]
    sys.stdout.flush()
    done = subprocess.run([sys.executable, "-m", "reroot", *run, "--offline", "--dir", work])
    return done.returncode or _compare(_tables(package, listed.redacted), _tables(work))


def _supplied(folder: Path, withheld: dict[str, Withheld]) -> dict[str, Path]:
    """A study's file need be supplied only once, under the id of any series that it holds."""
    found = {path.stem: path for path in sorted(folder.glob("*")) if path.stem in withheld}
    by_file = {withheld[key].study_file: path for key, path in found.items()}
    for key, series in withheld.items():
        if series.study_file and series.study_file in by_file:
            found.setdefault(key, by_file[series.study_file])
        elif key not in found:
            print(f"{key} is not in the package; save it as {folder}/{key}.csv. {series.access}")
    return found


def _restore_study_files(
    work: Path, withheld: dict[str, Withheld], supplied: dict[str, Path]
) -> set[str]:
    """Put supplied files where the studies read them. Return the studies that still lack one."""
    read = {key: series for key, series in withheld.items() if series.study_file}
    for key in (key for key in read if key in supplied):
        if (name := read[key].study_file) in read[key].files:
            archive.unpack({name: supplied[key].read_bytes()}, work)
        if not read[key].record.files:  # no vintage holds it
            _say_whether_same(key, files.sha256(supplied[key]) in read[key].files.values())
    return {key.partition(".")[0] for key in read if key not in supplied}


def _without(studies: set[str], recorded: Manifest, work: Path) -> Manifest:
    """Take the studies out of the run. Without its file, one may not even load."""
    if not (others := [key for key in recorded.outcomes if key not in studies]):
        raise RerootError("Nothing can run without those files.", "Supply them, as above.")
    print(f"Not run, for lack of their files: {', '.join(sorted(studies))}.")
    for path in files.studies(work):
        if slug(path.stem) in studies:
            path.unlink()
    only = recorded.config["only"] and ",".join(others)
    return recorded.model_copy(update={"config": {**recorded.config, "only": only}})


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
