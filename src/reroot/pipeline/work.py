"""List the products of a run, each with all that it depends on.

Paths are relative to the working folder, which must be the current one.
"""

import shutil
from collections.abc import Callable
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
from reroot.pipeline.provenance import software
from reroot.report.scoring.scorecard import PUBLISHED
from reroot.simulation.experiments import Block

# These files choose each step's arguments, so they count as part of its code.
_PLANNING_CODE = [Path(__file__).with_name(name) for name in ("config.py", "plan.py", "work.py")]


class Work:
    """The products that a plan calls for. Each method, such as `panels`, returns one of them."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        # One view of the code and the data serves a whole run.
        self._code, self._stored = cache(self._code_digest), cache(self._vintage_digest)
        self._open = cache(plan.store.open)
        self.draws, self.summary = cache(self._draws), cache(self._summary)
        self.panels, self.analysis = cache(self._panels), cache(self._analysis)
        self.figures, self.report = cache(self._figures), cache(self._report)
        self.will_run = cache(self._will_run)

    def job(self, step: list[str]) -> list[Product]:
        """Return what a job makes. `step` is the name of its rule, and then its wildcards."""
        match step:
            case ["simulate", block]:
                return [self.draws(each) for each in self.plan.batch(layout.draws(block))]
            case ["summarise", chapter]:
                return [self.summary(chapter)]
            case ["panels", vintage, chapter]:
                return [self.panels(vintage, chapter)]
            case ["analyse", vintage, chapter]:
                return [self.analysis(vintage, chapter), self.figures(vintage, chapter)]
            case ["report", vintage]:
                return [self.report(vintage)]
        raise RerootError(f"There is no step {step}.", "Start the workflow with 'reroot run'.")

    def due(self, vintage: str) -> list[Product]:
        return [product for product in self.report(vintage).lineage() if self.is_due(product)]

    def is_due(self, product: Product) -> bool:
        """Say whether it must be made. Deleted draws are made again only if they are needed."""
        if product.block and not product.block.path.exists():
            return not self.summary(product.name.partition(".")[0]).is_current()
        return not product.is_current()

    def _will_run(self, product: Product) -> bool:
        """Say whether a product is due, or needs one that is."""
        return any(map(self.will_run, product.needs)) or self.is_due(product)

    def _draws(self, block: Block) -> Product:
        """Return the product for one block of draws. Its path holds all its ingredients."""
        name = block.path.relative_to(layout.SIMULATIONS).with_suffix("").as_posix()
        build = _step("draws", "simulate", block, self.plan.settings.seed)
        return Product("simulate", name, {}, (block.path,), build, block=block)

    def _report(self, vintage: str) -> Product:
        plan = self.plan
        needs = tuple(self.figures(vintage, key) for key in plan.chapters)
        ingredients = {
            "code": fingerprints.of_package(),
            "config": fingerprints.of_values(plan.config_hashes, plan.recorded_settings),
            "published": fingerprints.of_files(PUBLISHED),
            "pdflatex": str(shutil.which("pdflatex") is not None),
        }
        build = _step("reporting", "report", self, vintage)
        return Product("report", "report", ingredients, (layout.MANIFEST,), build, needs)

    def _summary(self, key: str) -> Product:
        plan, draws = self.plan, tuple(map(self.draws, self.plan.blocks(key)))
        ingredients = {
            "code": self._code("summarising", self._module(key)),
            "specification": plan.study_texts.get(key, ""),
            "attachments": fingerprints.of_values(plan.attachments(key)),
        }
        build = _step("summarising", "summarise", plan.chapters[key], draws, plan.settings.seed)
        return Product("summarise", key, ingredients, (layout.simulated(key),), build, draws)

    def _panels(self, vintage: str, key: str) -> Product:
        plan, folder, data = self.plan, layout.panels(vintage, key), self._data(vintage, key)
        sources = self._open(vintage), plan.catalog, plan.study_files
        step = _step("panels", "build", plan.chapters[key], *sources, plan.settings.gaps, folder)

        def build() -> None:
            step()
            if self._data(vintage, key) != data:  # or the receipt would vouch for other bytes
                raise RerootError(f"A data file of {key} changed during the run.", "Run again.")

        ingredients = self._ingredients(key) | {"data": data}
        return Product("panels", f"{vintage}/{key}", ingredients, (folder,), build)

    def _analysis(self, vintage: str, key: str) -> Product:
        chapter = self.plan.chapters[key]
        simulated = [self.summary(key)] if chapter.simulated else []
        return Product(
            "analyse",
            f"{vintage}/{key}",
            self._ingredients(key),
            (layout.findings(vintage, key), layout.cells(vintage, key)),
            _step("analysis", "analyse", chapter, vintage),
            (*simulated, self.panels(vintage, key)),
        )

    def _figures(self, vintage: str, key: str) -> Product:
        code = self._code("figures")
        return Product(
            "draw",
            f"{vintage}/{key}",
            {"code": code},
            (layout.figures(vintage, key),),
            _step("figures", "draw", vintage, key, code),
            (self.analysis(vintage, key),),
        )

    def _ingredients(self, key: str) -> dict[str, str]:
        """Return what a chapter's work on data rests on. `reroot diff` reads these keys."""
        code, attached = self._code("analysis", self._module(key)), self.plan.attachments(key)
        return {
            "code": fingerprints.of_values(code, attached) if attached else code,
            "specification": self.plan.study_texts.get(key, ""),
            "gaps": self.plan.settings.gaps,
        }

    def _module(self, key: str) -> str:
        return f"reroot.papers.{key}" if key in self.plan.papers else "reroot.studies.chapter"

    def _code_digest(self, step: str, *modules: str) -> str:
        code = fingerprints.of_code(f"reroot.pipeline.steps.{step}", *modules)
        return fingerprints.of_values(
            code, fingerprints.of_files(*_PLANNING_CODE), software.packages()
        )

    def _data(self, vintage: str, key: str) -> str:
        """Digest all that a chapter can read, with the names that its notes give to it."""
        study = self.plan.studies.get(key)
        own = [(files.portable(p), fingerprints.of_files(p)) for p in self.plan.own_files(key)]
        stored = self._stored(vintage), self._stored(BUNDLED)
        named = study and [study.path.name, *map(str, study.names.unread.values())]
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
    """Return a call of a step. It imports the step only when it runs, to keep start-ups short."""
    return lambda: getattr(import_module(f"reroot.pipeline.steps.{module}"), function)(*arguments)
