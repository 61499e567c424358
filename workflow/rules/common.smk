import json
import os
import shlex
import sys
from functools import cache
from pathlib import Path

from reroot.errors import RerootError, as_key
from reroot.pipeline import layout, lock
from reroot.pipeline.__main__ import AGAIN
from reroot.pipeline.launch import scheduler, summary
from reroot.pipeline.plan import Plan
from reroot.pipeline.steps import leftovers
from reroot.pipeline.work import Work

try:
    plan = Plan(Path(), config)
except RerootError as error:
    raise WorkflowError(error.spelled(as_key)) from None
work = Work(plan)

# glibc would hand each freed array back and map it again, which is a tenth of a simulation's time.
KEEP_MEMORY = ["MALLOC_TRIM_THRESHOLD_=200000000", "MALLOC_MMAP_THRESHOLD_=30000000"]
STEP = shlex.join(
    [
        "env",
        *(f"{name}={value}" for name, value in scheduler.ONE_THREAD.items()),
        *KEEP_MEMORY,
        *(sys.executable, "-m", "reroot.pipeline", json.dumps(config)),
    ]
)


wildcard_constraints:
    chapter="[^/]+",
    vintage="[^/]+",


onstart:
    if lock.HELD not in os.environ:
        lock.acquire(Path())
        plan.check_data()
    leftovers.remember()


onsuccess:
    if lock.HELD not in os.environ and not work.due(plan.vintage):
        print(summary.of_run(Path()))
        if plan.settings.strict:
            summary.require_complete(Path())


def forced(*steps):
    """Say whether --forceall or --forcerun asks for one of these rules."""
    return any(rule.name in steps for rule in workflow.dag.forcerules)


def again(*steps):
    return lambda wildcards: AGAIN if forced(*steps) else ""


@cache
def will_run(product):
    due = forced(product.step) or work.is_due(product)
    return due or any(map(will_run, product.needs))


def inputs_by_receipts(products, earlier, output=None):
    """Return a job's inputs, and have it run if the receipts of its products say so.

    `earlier` maps the outputs of earlier jobs to their products. Snakemake would go by file times
    and its own records, which a copy of the folder changes. So a job at rest has ancient inputs,
    and one that is due is forced. The latter names only the jobs that it must wait for, because
    Snakemake overlooks a forced job that has a running one behind an ancient input.
    """
    if not any(map(will_run, products)):
        return [ancient(str(path)) for path in earlier]
    if scheduler.only_reports(sys.argv):
        raise WorkflowError(
            "The results are not those of today's code, config and data. "
            "Run the workflow first, or add --report-after-run."
        )
    workflow.dag.forcefiles.add(str(output or products[-1].outputs[0]))
    return [str(path) for path, made in earlier.items() if any(map(will_run, made))]


def by_output(products):
    return {product.outputs[0]: [product] for product in products}


def chosen_vintage(wildcards):
    if plan.downloads and not scheduler.only_reports(sys.argv):
        workflow.dag.forcefiles.add(str(layout.DOWNLOAD))
        checkpoints.download.get()
    return plan.vintage


def batch_of(wildcards):
    return plan.batch(layout.SIMULATIONS / f"{wildcards.block}.npz")


def batch_seconds(wildcards):
    return sum(block.seconds for block in batch_of(wildcards))


def summary_memory(wildcards, input):
    """Naming `input` makes Snakemake ask when the draws are there."""
    paths = (block.path for block in plan.blocks(wildcards.chapter))
    return 1000 + 6 * (sum(p.stat().st_size for p in paths if p.exists()) >> 20)


def before_simulate(wildcards):
    return inputs_by_receipts(list(map(work.draws, batch_of(wildcards))), {})


def before_summarise(wildcards):
    batches = plan.batches(wildcards.chapter)
    earlier = {batch[-1].path: list(map(work.draws, batch)) for batch in batches}
    return inputs_by_receipts([work.summary(wildcards.chapter)], earlier)


def before(step):
    def inputs(wildcards):
        product = work.on_data(wildcards.vintage, wildcards.chapter)[step]
        return inputs_by_receipts([product], by_output(product.needs))

    return inputs


def before_group(wildcards):
    keys = (key for key in plan.groups[wildcards.group] if plan.chapters[key].simulated)
    earlier, done = by_output(map(work.summary, keys)), layout.group_done(*wildcards)
    return inputs_by_receipts(work.of_group(*wildcards), earlier, done)


def before_report(wildcards):
    vintage, earlier = chosen_vintage(wildcards), {}
    for group in plan.groups:
        products = work.of_group(vintage, group)
        if any(map(will_run, products)):
            earlier[layout.group_done(vintage, group)] = products
    return inputs_by_receipts([work.report(vintage)], earlier)
