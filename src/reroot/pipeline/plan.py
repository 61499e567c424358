"""Load a folder's config and studies, check them, and say what a run will consist of."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from reroot import files
from reroot.data.catalog import Catalog, load_catalog
from reroot.data.readers import ReadOptions, read_file
from reroot.data.readers.stand_ins import WithheldError
from reroot.data.store.vintages import BUNDLED, LATEST, Store
from reroot.errors import RerootError, RerootWarning, as_key, option, spelled, suggestion
from reroot.exhibits.chapters import Chapter
from reroot.papers import papers
from reroot.pipeline import fingerprints, layout
from reroot.pipeline.blocks import batched, split
from reroot.pipeline.config import QUICK_SCALE, load_settings
from reroot.pipeline.provenance import software
from reroot.simulation.experiments import MIN_REPLICATIONS, Block, Experiment
from reroot.studies.chapter import chapter as study_chapter
from reroot.studies.loading import StudyFile, former_ids, load_studies
from reroot.studies.specification import reading_of

_NUMERICS = ("numba", "numpy", "scipy")


class Plan:
    """The settings, chapters and blocks of one run. `overrides` come from the command line."""

    def __init__(self, workdir: Path, overrides: Mapping[str, Any] = {}) -> None:
        self.workdir, self.overrides = workdir, overrides
        # Read first, so that an edit during the run cannot lend its digest to older results.
        self._config = {path: path.read_bytes() for path in _config_files(workdir)}
        self.settings = load_settings(workdir, overrides)
        self.studies = _by_id(load_studies(workdir))
        self.store = Store(workdir, former_ids(self.studies.values()))
        self.papers = papers()
        self.catalog = self._catalog()
        self.chapters = self._chapters()
        self.chosen_studies = {k: study for k, study in self.studies.items() if k in self.chapters}
        self._check_counts()
        self._code = cache(_code_of_draws)
        self.blocks, self.batches = cache(self._blocks), cache(self._batches)

    @property
    def vintage(self) -> str:
        """Name the vintage to use. Before any is stored, that is the bundled data."""
        if self.settings.vintage == LATEST and not self.store.names():
            return BUNDLED
        return self.store.open(self.settings.vintage).name

    @cached_property
    def downloads(self) -> bool:
        """Say whether the run starts by fetching its first vintage, or the rest of it."""
        if self.settings.offline or self.settings.vintage != LATEST or not self.wanted.series:
            return False
        from reroot.pipeline.steps import downloading  # no other job needs the providers

        return downloading.pending(self.store, self.wanted)

    @cached_property
    def wanted(self) -> Catalog:
        """Return the catalog, less the papers' series in a folder that runs only studies."""
        if self.settings.papers:
            return self.catalog
        used = {s.series_id(name) for s in self.studies.values() for name in s.study.series}
        return self.catalog.only(key for key in self.catalog.series if key in used)

    @cached_property
    def study_files(self) -> dict[str, tuple[Path, ReadOptions]]:
        """Return the files that studies read, by series id."""
        return {
            file.series_id(name): (
                self.workdir / Path(spec.file).expanduser(),
                reading_of(spec, file.study.samples),
            )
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
                _check_file(self.studies[study].path, path, options)

    def own_files(self, chapter: str) -> list[Path]:
        """Return the data files that a study reads, each once."""
        own = (path for key, (path, _) in self.study_files.items() if key.startswith(f"{chapter}."))
        return list(dict.fromkeys(own))

    def data_files(self, vintage: str, chapter: str) -> list[Path]:
        """Return the files behind a chapter's panels. A vintage's index stands for its series."""
        indexes = (self.store.open(name).manifest_path for name in {vintage, BUNDLED})
        return [*sorted(indexes), *self.own_files(chapter)]

    def specification(self, chapter: str) -> list[Path]:
        """Return the files that state a study, such as its own code. A paper has none."""
        study = self.studies.get(chapter)
        return [study.path, *(self.workdir / name for name in study.attachments)] if study else []

    def attachments(self, chapter: str) -> dict[str, str]:
        """Return the SHA-256 of each of those files but the study's own, by its relative path."""
        attached = self.studies[chapter].attachments if chapter in self.studies else {}
        return {name: files.sha256(content) for name, content in attached.items()}

    def batch(self, last: Path) -> list[Block]:
        """Return the blocks of the job that the rule `simulate` knows by the path `last`."""
        if last not in self._batch_by_last_path:
            raise RerootError(
                f"{last} is no part of this run; the code or the config may have changed.",
                "Run again.",
            )
        return self._batch_by_last_path[last]

    @cached_property
    def study_texts(self) -> dict[str, str]:
        """Return the text of each study's file, as it was when the plan was loaded."""
        return {key: files.as_text(self._config[study.path]) for key, study in self.studies.items()}

    @cached_property
    def config_hashes(self) -> dict[str, str]:
        """Return the SHA-256 of each config file that the run uses, by its portable name."""
        left_out = {study.path for key, study in self.studies.items() if key not in self.chapters}
        hashes = {
            files.portable(path): files.sha256(content)
            for path, content in self._config.items()
            if path not in left_out
        }
        for key in self.chapters:
            hashes |= self.attachments(key)
        return hashes

    @cached_property
    def _batch_by_last_path(self) -> dict[Path, list[Block]]:
        return {batch[-1].path: batch for key in self.chapters for batch in self.batches(key)}

    def _batches(self, chapter: str) -> list[list[Block]]:
        """Group a chapter's blocks into jobs, so that short ones share a start-up."""
        return batched(self.blocks(chapter))

    def _blocks(self, chapter: str) -> list[Block]:
        experiments = self.chapters[chapter].experiments
        return [block for experiment in experiments for block in self._split(chapter, experiment)]

    def _split(self, chapter: str, experiment: Experiment) -> list[Block]:
        """Return the blocks of an experiment, at the count of replications that this run uses."""
        experiment = replace(experiment, name=f"{chapter}.{experiment.name}")
        replications = self.settings.replications
        full = replications.counts.get(
            experiment.name, replications.scale * experiment.replications
        )
        count = max(round(full * (QUICK_SCALE if self.settings.quick else 1)), MIN_REPLICATIONS)
        code = self._code_behind(chapter, experiment)
        folder = layout.SIMULATIONS / experiment.name / code / f"seed{self.settings.seed}-n{count}"
        return split(experiment, count, folder)

    def _code_behind(self, chapter: str, experiment: Experiment) -> str:
        """Digest all that an experiment's draws depend on, apart from the seed and the count."""
        module = fingerprints.module_of(experiment.draw)
        if chapter in self.papers:
            return self._code(f"reroot.papers.{chapter}.designs", module)
        # A user's function may call any of reroot's, and any package's.
        calls = self._code("reroot", module), software.packages()
        return fingerprints.of_values(calls, experiment.settings)

    def _catalog(self) -> Catalog:
        """Return reroot's own series, together with those that the studies download."""
        catalog = published = load_catalog(self.workdir)
        for file in self.studies.values():
            for name, spec in file.study.series.items():
                place = f"{file.path}: series.{name}"
                if spec.fred:
                    catalog = catalog.with_fred(file.series_id(name), spec.fred)
                elif spec.dbnomics:
                    catalog = catalog.with_dbnomics(file.series_id(name), spec.dbnomics)
                elif spec.id and spec.id not in published.series:
                    hint = suggestion(spec.id, published.series)
                    raise RerootError(f"{place}.id: there is no series '{spec.id}'.", hint)
                elif spec.id and (spec.column not in (published.series[spec.id].columns or [None])):
                    columns = published.series[spec.id].columns
                    hint = (
                        suggestion(spec.column, columns) if columns else "It has one; drop the key."
                    )
                    raise RerootError(f"{place}.column: name a column of {spec.id}.", hint)
        return catalog

    def _chapters(self) -> dict[str, Chapter]:
        """Return the papers and studies that the config and `--only` select."""
        settings, origin = self.settings, files.config(self.workdir)
        for key, study in self.studies.items():
            if key in self.papers:
                raise RerootError(f"{study.path} is named like a paper.", "Rename the file.")
        names = list(self.papers) if settings.papers == ("all",) else settings.papers
        for name in set(names) - set(self.papers):
            raise RerootError(
                f"{origin}: papers: there is no paper '{name}'.",
                f"{suggestion(name, self.papers)} Or write all, or [] for none.",
            )
        every = self.papers | {key: study_chapter(study) for key, study in self.studies.items()}
        if not settings.only:
            chosen = {key: every[key] for key in every if key in names or key in self.studies}
            if not chosen:
                raise RerootError(f"{origin} selects no paper, and there is no study.", "Add one.")
            return chosen
        by_name = {chapter.name: key for key, chapter in every.items()}
        only = [by_name.get(name, name) for name in settings.only.split(",")]
        for name in set(only) - set(every):
            raise RerootError(
                option("only") + f": {self.workdir.absolute()} has no paper or study '{name}'.",
                suggestion(name, every),
            )
        return {key: chapter for key, chapter in every.items() if key in only}

    def _check_counts(self) -> None:
        known = [f"{key}.{e.name}" for key, paper in self.papers.items() for e in paper.experiments]
        for name in set(self.settings.replications.counts) - set(known):
            raise RerootError(
                f"{files.config(self.workdir)}: replications.counts: unknown key '{name}'.",
                suggestion(name, known),
            )


def _config_files(workdir: Path) -> list[Path]:
    shared = [files.config(workdir), files.config(workdir, "sources.yaml")]
    return [path for path in (*shared, *files.studies(workdir)) if path.is_file()]


def _by_id(studies: list[StudyFile]) -> dict[str, StudyFile]:
    found: dict[str, StudyFile] = {}
    for study in studies:
        if (first := found.setdefault(study.id, study)) is not study:
            raise RerootError(
                f"{first.path} and {study.path.name} would both write the results of '{study.id}'.",
                "Rename one of them.",
            )
    return found


def _check_file(study: Path, path: Path, options: ReadOptions) -> None:
    """Read a study's file, and pass on what the reader says of it in the study's own terms."""
    with warnings.catch_warnings(record=True) as caught:
        try:
            read_file(path, options)
        except WithheldError:
            return  # the tests that need the series are marked as not run
        except RerootError as error:
            raise error.in_terms_of(as_key).at(study) from None
    for warning in caught:
        if isinstance(warning.message, RerootWarning):
            text = spelled(warning.message.args[0], as_key)
            warnings.warn(f"{study}: {text}", RerootWarning, stacklevel=3)


def _code_of_draws(*modules: str) -> str:
    code = fingerprints.of_code("reroot.pipeline.steps.draws", *modules)
    return fingerprints.of_values(code, [software.packages()[name] for name in _NUMERICS])
