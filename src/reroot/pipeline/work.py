"""The products of a run, and all that each is a function of. Paths are in the current folder."""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from reroot import files
from reroot.data.store.vintages import BUNDLED
from reroot.errors import RerootError
from reroot.pipeline import fingerprints, layout
from reroot.pipeline.plan import Plan
from reroot.pipeline.products import Product
from reroot.report.provenance import software
from reroot.report.scoring.scorecard import PUBLISHED
from reroot.simulation.experiments import Block

# They hand each step its arguments, so they are part of its code.
_WIRING = [Path(__file__).with_name(name) for name in ("config.py", "plan.py", "work.py")]


class Work:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        # One view of the code and the data serves a whole run.
        self._code, self._stored = cache(self._code_digest), cache(self._vintage_digest)
        self._open = cache(plan.store.open)
        self.summary, self.on_data = cache(self._summary), cache(self._on_data)
        self.draws, self.report = cache(self._draws), cache(self._report)

    def products(self, vintage: str) -> Iterator[Product]:
        """Yield every product, each after those that it needs."""
        for key, chapter in self.plan.chapters.items():
            if chapter.simulated:
                yield from (*self.summary(key).needs, self.summary(key))
            yield from self.on_data(vintage, key).values()
        yield self.report(vintage)

    def due(self, vintage: str) -> list[Product]:
        return [product for product in self.products(vintage) if self.is_due(product)]

    def is_due(self, product: Product) -> bool:
        """Draws may be deleted to free the disk. They are drawn again when they are needed."""
        if product.step == "simulate" and not product.outputs[0].exists():
            return not self.summary(product.name.partition(".")[0]).is_current()
        return not product.is_current()

    def of_group(self, vintage: str, group: str) -> list[Product]:
        keys = self.plan.groups[group]
        return [product for key in keys for product in self.on_data(vintage, key).values()]

    def _draws(self, block: Block) -> Product:
        """The path of a block holds all its ingredients."""
        name = block.path.relative_to(layout.SIMULATIONS).with_suffix("").as_posix()
        build = _step("draws", "simulate", block, self.plan.settings.seed)
        return Product("simulate", name, {}, (block.path,), build)

    def _report(self, vintage: str) -> Product:
        plan = self.plan
        needs = [p for key in plan.chapters for p in self.on_data(vintage, key).values()]
        summaries = [self.summary(key) for key, each in plan.chapters.items() if each.simulated]
        ingredients = {
            "code": fingerprints.of_package(),
            "config": fingerprints.of_values(plan.config_hashes, plan.recorded_settings),
            "published": fingerprints.of_files(PUBLISHED),
            "pdflatex": str(shutil.which("pdflatex") is not None),
        }
        behind = [*needs, *summaries, *(draws for each in summaries for draws in each.needs)]
        report = Product(
            "report", "report", ingredients, (layout.MANIFEST,), lambda: None, tuple(needs)
        )
        build = _step("reporting", "report", plan, vintage, report.recipe, behind)
        return replace(report, build=build)

    def _summary(self, key: str) -> Product:
        plan, blocks, output = self.plan, self.plan.blocks(key), layout.simulated(key)
        build = _step(
            "summarising", "summarise", plan.chapters[key], blocks, plan.settings.seed, output
        )
        ingredients = {"code": self._code("summarising", self._module(key))}
        return Product(
            "summarise", key, ingredients, (output,), build, tuple(map(self.draws, blocks))
        )

    def _on_data(self, vintage: str, key: str) -> dict[str, Product]:
        """Return a chapter's products by step. `reroot diff` reads the analysis' ingredients."""
        plan, chapter, module = self.plan, self.plan.chapters[key], self._module(key)
        name, made = f"{vintage}/{key}", {}
        ingredients = {
            "code": self._code("analysis", module),
            "specification": plan.study_texts.get(key, ""),
            "gaps": plan.settings.gaps,
        }
        if chapter.empirical:
            made["panels"] = self._panels(vintage, key, ingredients)
        made["analyse"] = Product(
            "analyse",
            name,
            ingredients,
            (layout.findings(vintage, key), layout.cells(vintage, key)),
            _step("analysis", "analyse", chapter, vintage),
            (*made.values(), *([self.summary(key)] if chapter.simulated else [])),
        )
        drawing = self._code("figures")
        made["draw"] = Product(
            "draw",
            name,
            {"code": drawing},
            (layout.figures(vintage, key),),
            _step("figures", "draw", vintage, key, drawing),
            (made["analyse"],),
        )
        return made

    def _panels(self, vintage: str, key: str, ingredients: dict[str, str]) -> Product:
        plan, folder, data = self.plan, layout.panels(vintage, key), self._data(vintage, key)
        shelf = self._open(vintage), plan.catalog, plan.study_files
        step = _step("panels", "build", plan.chapters[key], *shelf, plan.settings.gaps, folder)

        def build() -> None:
            step()
            if self._data(vintage, key) != data:  # or the receipt would vouch for other bytes
                raise RerootError(f"A data file of {key} changed during the run.", "Run again.")

        return Product("panels", f"{vintage}/{key}", ingredients | {"data": data}, (folder,), build)

    def _module(self, key: str) -> str:
        return f"reroot.papers.{key}" if key in self.plan.papers else "reroot.studies.chapter"

    def _code_digest(self, step: str, *modules: str) -> str:
        code = fingerprints.of_code(f"reroot.pipeline.steps.{step}", *modules)
        return fingerprints.of_values(code, fingerprints.of_files(*_WIRING), software.packages())

    def _data(self, vintage: str, key: str) -> str:
        """Digest all that a chapter can read, with the names that its notes give to it."""
        study = self.plan.studies.get(key)
        own = [
            (files.portable(path), fingerprints.of_files(path))
            for series_id, (path, _) in self.plan.study_files.items()
            if series_id.startswith(f"{key}.")
        ]
        stored = self._stored(vintage), self._stored(BUNDLED)
        named = study and [study.path.name, *map(str, study.unread.values())]
        return fingerprints.of_values(stored, own, named)

    def _vintage_digest(self, name: str) -> str:
        vintage, sources = self._open(name), files.config(Path(), "sources.yaml")
        return fingerprints.of_values(
            vintage.digest,
            files.portable(vintage.folder),
            [path.name for path in vintage.damaged()],
            self.plan.config_hashes[files.portable(sources)],
        )


def _step(module: str, function: str, *arguments: Any) -> Callable[[], Any]:
    """Import a step only if it runs, because start-up is much of a short job."""
    return lambda: getattr(import_module(f"reroot.pipeline.steps.{module}"), function)(*arguments)
