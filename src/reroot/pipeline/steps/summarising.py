"""The step that turns a chapter's draws into exhibits."""

import shutil
from collections import defaultdict
from collections.abc import Sequence

from reroot.exhibits import findings
from reroot.exhibits.chapters import Chapter
from reroot.pipeline import layout
from reroot.pipeline.products import Product
from reroot.pipeline.steps import draws
from reroot.simulation.experiments import Block, Draws, join


def summarise(chapter: Chapter, drawn: Sequence[Product], seed: int) -> None:
    assert chapter.simulated is not None
    blocks = [product.block for product in drawn if product.block]
    parts: dict[str, list[Draws]] = defaultdict(list)
    for block in blocks:
        parts[block.experiment.name.removeprefix(f"{chapter.id}.")].append(draws.load(block.path))
        _delete_draws_of_older_code(block)
    exhibits = chapter.simulated({name: join(parts.pop(name)) for name in list(parts)})
    counts = {block.experiment.name: block.count for block in blocks}
    fewer = any(block.count < block.experiment.replications for block in blocks)
    seconds = sum(receipt.seconds for product in drawn if (receipt := product.receipt()))
    findings.save(
        findings.Simulated(exhibits, seed, counts, fewer, seconds), layout.simulated(chapter.id)
    )


def _delete_draws_of_older_code(block: Block) -> None:
    """Delete the draws of code that has been edited. Those of other seeds and counts stay."""
    code = block.path.parents[1].name
    for root in (layout.SIMULATIONS, layout.RECEIPTS / "simulate"):
        for other in (root / block.experiment.name).glob("*"):
            if other.name != code:
                shutil.rmtree(other, ignore_errors=True)
