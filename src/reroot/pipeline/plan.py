"""What a run consists of. Loading a plan validates all configuration before any work starts."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

from reroot import files
from reroot.data.catalog import Catalog, load_catalog
from reroot.data.providers.fetching import offline
from reroot.data.readers import ReadOptions, read_series
from reroot.data.store.vintages import BUNDLED, LATEST, Store
from reroot.errors import RerootError, suggestion
from reroot.exhibits.chapters import Chapter
from reroot.papers import papers
from reroot.pipeline import fingerprints, layout
from reroot.pipeline.config import QUICK_SCALE, load_settings
from reroot.simulation.experiments import MIN_REPLICATIONS, Block, Experiment
from reroot.studies.chapter import chapter as study_chapter
from reroot.studies.specification import load_studies

_BLOCK_SECONDS = 30  # long beside a job's start-up, short enough to keep all cores busy


class Plan:
    def __init__(self, workdir: Path, overrides: Mapping[str, Any] = {}) -> None:
        self.workdir, self.store = workdir, Store(workdir)
        self.settings = load_settings(workdir, overrides)
        self.studies = {study.id: study for study in load_studies(workdir)}
        self.papers = papers()
        self.catalog = self._catalog()
        self.chapters = self._chapters()
        self._check_counts()

    @property
    def vintage(self) -> str:
        """Name the vintage to use. Before any is stored, that is the bundled data."""
        if self.settings.vintage == LATEST and not self.store.names():
            return BUNDLED
        return self.store.open(self.settings.vintage).name

    @cached_property
    def downloads(self) -> bool:
        """Say whether the run starts by fetching its first vintage."""
        if self.settings.offline or offline() or not self.wanted.series:
            return False
        return self.settings.vintage == LATEST and not self.store.names()

    @cached_property
    def wanted(self) -> Catalog:
        """Return the catalog, less the papers' series in a folder that runs only studies."""
        if self.settings.papers:
            return self.catalog
        used = {s.series_id(name) for s in self.studies.values() for name in s.study.series}
        series = {key: info for key, info in self.catalog.series.items() if key in used}
        return self.catalog.model_copy(update={"series": series})

    @cached_property
    def study_files(self) -> dict[str, tuple[Path, ReadOptions]]:
        """Return the files that studies read, by series id."""
        return {
            file.series_id(name): (self.workdir / Path(spec.file).expanduser(), spec.read_options)
            for file in self.studies.values()
            for name, spec in file.study.series.items()
            if spec.file
        }

    @property
    def recorded_settings(self) -> dict[str, Any]:
        """Return the settings that bear on the results."""
        return self.settings.model_dump(mode="json", exclude={"offline", "strict", "vintage"})

    def check_data(self) -> None:
        """Refuse a damaged vintage, or a study's file that is absent or cannot be read."""
        vintage = self.store.open(self.vintage)
        for series_id in vintage.records if vintage.damaged() else ():
            vintage.read(series_id)
        for series_id, (path, options) in self.study_files.items():
            study = series_id.partition(".")[0]
            if study in self.chapters and series_id not in vintage.records:
                try:
                    read_series(path, options)
                except RerootError as error:
                    keys = re.sub(
                        r"--([a-z-]+)", lambda m: f"the key {m[1].replace('-', '_')}:", str(error)
                    )
                    raise RerootError(f"{self.studies[study].path}: {keys}") from None

    def blocks(self, chapter: str) -> list[Block]:
        return [
            block
            for block in self._blocks.values()
            if block.experiment.name.startswith(f"{chapter}.")
        ]

    def block(self, path: str) -> Block:
        return self._blocks[Path(path)]

    def code(self, step: str, chapter: str | None = None) -> str:
        """Digest the code of a step, and of the chapter that it works on."""
        own = [f"reroot.papers.{chapter}" if chapter in self.papers else "reroot.studies.chapter"]
        return fingerprints.of_code(f"reroot.pipeline.{step}", *(own if chapter else []))

    def data(self, vintage: str, chapter: str) -> str:
        """Digest the data that a chapter can read, and its study file."""
        folders = (self.store.open(name).folder for name in (vintage, BUNDLED))
        paths = sorted(path for folder in folders for path in folder.rglob("*") if path.is_file())
        if study := self.studies.get(chapter):
            own = (
                file for key, (file, _) in self.study_files.items() if key.startswith(f"{chapter}.")
            )
            paths += [study.path, *own]
        return fingerprints.of_files(*paths)

    def config_files(self) -> list[Path]:
        studies = (study.path for key, study in self.studies.items() if key in self.chapters)
        return [files.config(self.workdir), files.config(self.workdir, "sources.yaml"), *studies]

    @cached_property
    def _blocks(self) -> dict[Path, Block]:
        blocks = (
            block
            for chapter in self.chapters.values()
            for experiment in chapter.experiments
            for block in self._split(replace(experiment, name=f"{chapter.id}.{experiment.name}"))
        )
        return {block.path: block for block in blocks}

    def _split(self, experiment: Experiment) -> list[Block]:
        replications = self.settings.replications
        full = replications.counts.get(
            experiment.name, replications.scale * experiment.replications
        )
        count = max(round(full * (QUICK_SCALE if self.settings.quick else 1)), MIN_REPLICATIONS)
        chunks, seconds = (
            experiment.chunks(count),
            experiment.seconds * count / experiment.replications,
        )
        parts = min(math.ceil(seconds / _BLOCK_SECONDS), chunks)
        code = fingerprints.of_code(fingerprints.module_of(experiment.draw))
        folder = layout.SIMULATIONS / experiment.name / code / f"seed{self.settings.seed}-n{count}"
        edges = [chunks * part // parts for part in range(parts + 1)]
        return [
            Block(experiment, count, range(first, stop), folder / f"chunks{first}-{stop}.npz")
            for first, stop in pairwise(edges)
        ]

    def _catalog(self) -> Catalog:
        catalog = published = load_catalog(self.workdir)
        for file in self.studies.values():
            for name, spec in file.study.series.items():
                place = f"{file.path}: series.{name}"
                if spec.fred:
                    catalog = catalog.with_fred(file.series_id(name), spec.fred)
                elif spec.id and spec.id not in published.series:
                    hint = suggestion(spec.id, published.series)
                    raise RerootError(f"{place}.id: there is no series '{spec.id}'. {hint}")
                elif spec.id and (spec.column not in (published.series[spec.id].columns or [None])):
                    columns = published.series[spec.id].columns
                    hint = (
                        suggestion(spec.column, columns) if columns else "It has one; drop the key."
                    )
                    raise RerootError(f"{place}.column: name a column of {spec.id}. {hint}")
        return catalog

    def _chapters(self) -> dict[str, Chapter]:
        settings, origin = self.settings, files.config(self.workdir)
        for key, study in self.studies.items():
            if key in self.papers:
                raise RerootError(f"{study.path} is named like a paper. Rename the file.")
        names = list(self.papers) if settings.papers == ("all",) else settings.papers
        for name in set(names) - set(self.papers):
            raise RerootError(
                f"{origin}: papers: no paper '{name}'. {suggestion(name, self.papers)} "
                "Or write all, or [] for none."
            )
        every = self.papers | {key: study_chapter(study) for key, study in self.studies.items()}
        if not settings.only:
            chosen = {key: every[key] for key in every if key in names or key in self.studies}
            if not chosen:
                raise RerootError(f"{origin} selects no paper, and there is no study. Add one.")
            return chosen
        by_name = {chapter.name: key for key, chapter in every.items()}
        only = [by_name.get(name, name) for name in settings.only.split(",")]
        for name in set(only) - set(every):
            hint = suggestion(name, every)
            raise RerootError(
                f"--only: {self.workdir.absolute()} has no paper or study '{name}'. {hint}"
            )
        return {key: chapter for key, chapter in every.items() if key in only}

    def _check_counts(self) -> None:
        known = [f"{key}.{e.name}" for key, paper in self.papers.items() for e in paper.experiments]
        for name in set(self.settings.replications.counts) - set(known):
            raise RerootError(
                f"{files.config(self.workdir)}: replications.counts: unknown key '{name}'. "
                + suggestion(name, known)
            )
