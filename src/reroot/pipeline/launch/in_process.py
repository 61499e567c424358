"""Run small studies in the command's own process, through the steps that the rules call.

Most studies take less time than starting a job for them would.
"""

import time
import warnings
from collections.abc import Sequence

from threadpoolctl import threadpool_limits

from reroot.pipeline import layout
from reroot.pipeline.__main__ import run_step
from reroot.pipeline.products import Product
from reroot.pipeline.work import Work

_SNAKEMAKE_SECONDS, _JOBS_SECONDS = 15, 4  # rough costs of compiling anew, and of a study's jobs
_SMALL_SIMULATION_SECONDS = 10


def make_small_work(work: Work, due: Sequence[Product], *, parallel: bool) -> list[Product]:
    """Make the small studies, and the report if no more is due. Return what is left.

    If the studies prove slow and there are other cores, the rest of them are left too.
    """
    plan, left = work.plan, dict.fromkeys(due)
    deadline = time.monotonic() + _SNAKEMAKE_SECONDS
    # A job's warnings go to its log. Those that matter were given by the plan, or are notes.
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        for key in plan.chosen_studies:
            products = [each for each in work.figures(plan.vintage, key).lineage() if each in left]
            simulating = sum(each.block.seconds for each in products if each.block)
            if not products or simulating > _SMALL_SIMULATION_SECONDS:
                continue
            if parallel and time.monotonic() > deadline:
                break
            deadline += _JOBS_SECONDS
            if not layout.DOWNLOAD.exists():
                run_step(plan, ["download"])
            for product in products:
                product.make()
                del left[product]
        if [product.step for product in left] == ["report"]:
            left.popitem()[0].make()
    return list(left)
