"""After any edits, imports, copies and deletions, a run equals a run from scratch."""

import os
import re
import shutil
from itertools import count

import numpy as np
import pytest
from runs import contents, rewrite_in_place, small_project, walk_and_noise, write_study

REPORT = ("reports/*.csv", "reports/*.tex", "reports/index.html", "reports/tables/*")
_CHANGES_BETWEEN_CHECKS, _CHECKS = 4, 4


class User:
    """Each public method is a thing that users do to a working folder."""

    def __init__(self, folder, do, rng):
        self.folder, self._do, self._rng, self._numbers = folder, do, rng, count()
        walk_and_noise(folder / "data/z.csv", seed=1)

    def edit_a_study(self):
        series = {"file": self._pick("data/x.csv", "data/z.csv"), "column": self._pick("A", "B")}
        write_study(self.folder, self._pick("mine", "mine_2"), series, trend=self._pick("c", "ct"))

    def remove_a_study(self):
        (self.folder / "config/studies/mine_2.yaml").unlink(missing_ok=True)

    def edit_the_config(self):
        small_project(self.folder, papers=[], gaps=self._pick("truncate", "interpolate"))

    def replace_data(self):
        path, new = self.folder / self._pick("data/x.csv", "data/z.csv"), self.folder / "new.csv"
        walk_and_noise(new, seed=next(self._numbers)).drop(2000).to_csv(new)
        rewrite_in_place(path, new.read_bytes())

    def import_data(self):
        vintage, file = self._pick("v1", "v2"), self.folder / self._pick("data/x.csv", "data/z.csv")
        shutil.rmtree(self.folder / "data/vintages" / vintage, ignore_errors=True)
        options = "--series", "mine.y", "--vintage", vintage, "--column", self._pick("A", "B")
        self._do("data", "import", file, *options, at=self.folder)

    def copy_the_folder(self):
        copy = self.folder.with_name(f"copy {next(self._numbers)}")
        self.folder = shutil.copytree(self.folder, copy, ignore=shutil.ignore_patterns(".*"))
        for path in sorted(copy.rglob("*")):
            os.utime(path, (self._rng.uniform(1e9, 3e9),) * 2)

    def delete_a_result(self):
        path = self._a_result(lambda path: True)
        shutil.rmtree(path) if path.is_dir() else path.unlink()

    def damage_a_result(self):
        path = self._a_result(lambda path: path.is_file())
        content = path.read_bytes()
        rewrite_in_place(path, self._pick(content[:40], content.replace(b"1", b"7")))

    def run_a_part(self):
        options = self._pick(("--only", "mine"), ("--vintage", "bundled"), ("--seed", "2"))
        self._do("run", *options, at=self.folder)

    def _pick(self, *options):
        return options[self._rng.integers(len(options))]

    def _a_result(self, suits):
        # Not results/reported.json: with it and the manifest both gone, old tables are only named.
        paths = (*self.folder.glob("results/*/**/*"), *self.folder.glob("reports/**/*"))
        return self._pick(*filter(suits, sorted(paths)))


CHANGES = [name for name in vars(User) if not name.startswith("_")]


@pytest.mark.parametrize("seed", range(int(os.environ.get("REROOT_HISTORIES", "3"))))
def test_a_run_equals_a_run_from_scratch(seed, folder, do, tmp_path):
    rng = np.random.default_rng(seed)
    user, history = User(folder, do, rng), []
    do("run")
    for check in range(_CHECKS):
        for change in rng.choice(CHANGES, _CHANGES_BETWEEN_CHECKS):
            history.append(str(change))
            getattr(user, change)()
        scratch = tmp_path / f"scratch {check}"
        for name in ("config", "data"):
            shutil.copytree(user.folder / name, scratch / name)
        said, fresh = (do("run", at=at).split("Report: ")[0] for at in (user.folder, scratch))
        # Only the notice that a numbered table holds other tests may depend on the history.
        said = re.sub(r"tables/\S+ now holds .*? wherever it stands\. ", "", said)
        assert said.endswith(fresh), history
        assert contents(user.folder, *REPORT) == contents(scratch, *REPORT), history
        results = contents(scratch, "results/vintages/**/*.*")
        assert results.items() <= contents(user.folder, "results/vintages/**/*.*").items(), history
        do("verify", at=user.folder)
