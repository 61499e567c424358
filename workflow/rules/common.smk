import json
import os
import shlex
import sys
import time
from pathlib import Path

from reroot.errors import RerootError, as_key
from reroot.pipeline import layout, leftovers, lock, scheduler, summary
from reroot.pipeline.__main__ import AGAIN
from reroot.pipeline.plan import Plan
from reroot.pipeline.work import Work

try:
    plan = Plan(Path(), config)
except RerootError as error:
    raise WorkflowError(error.spelled(as_key)) from None
work = Work(plan)

STEP = shlex.join(
    [
        "env",
        *(f"{name}={value}" for name, value in scheduler.ONE_THREAD.items()),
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
    # Snakemake fails a job whose input is dated after its output, as a copied file may be.
    for path in {Path(name) for job in workflow.dag.jobs for name in job.input}:
        for dated in (path, path / ".snakemake_timestamp"):
            if dated.exists() and dated.stat().st_mtime > time.time():
                dated.touch()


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


def is_due(products):
    return any(forced(product.step) or work.is_due(product) for product in products)


def when_due(products, inputs=(), output=None):
    """Return a job's inputs, and have it run if a receipt says so.

    Snakemake would go by file times and by its own records, which a copy of the folder changes.
    So every input is ancient, and a job is forced if one of its products is not current.
    """
    if is_due(products):
        if scheduler.only_reports(sys.argv):
            raise WorkflowError(
                "The results are not those of today's code, config and data. "
                "Run the workflow first, or add --report-after-run."
            )
        workflow.dag.forcefiles.add(str(output or products[-1].outputs[0]))
    return [ancient(str(path)) for path in inputs]


def chosen_vintage(wildcards):
    if plan.downloads and not scheduler.only_reports(sys.argv):
        workflow.dag.forcefiles.add(str(layout.DOWNLOAD))
        checkpoints.download.get()
    return plan.vintage


def batch_of(wildcards):
    return plan.batch(layout.SIMULATIONS / f"{wildcards.block}.npz")


def batch_seconds(wildcards):
    return sum(block.seconds for block in batch_of(wildcards))


def before_simulate(wildcards):
    return when_due([work.draws(block) for block in batch_of(wildcards)])


def before_summarise(wildcards):
    jobs = [batch[-1].path for batch in plan.batches(wildcards.chapter)]
    return when_due([work.summary(wildcards.chapter)], jobs)


def before(step):
    def inputs(wildcards):
        product = work.on_data(wildcards.vintage, wildcards.chapter)[step]
        return when_due([product], [need.outputs[0] for need in product.needs])

    return inputs


def products_of_studies(vintage, group):
    keys = plan.study_groups[int(group)]
    return [product for key in keys for product in work.on_data(vintage, key).values()]


def before_studies(wildcards):
    products = products_of_studies(wildcards.vintage, wildcards.group)
    return when_due(products, output=layout.studies_done(*wildcards))


def before_report(wildcards):
    vintage = chosen_vintage(wildcards)
    papers = [
        path(vintage, key)
        for key in plan.chapters
        if key in plan.papers
        for path in (layout.findings, layout.figures)
    ]
    studies = [
        layout.studies_done(vintage, group)
        for group in range(len(plan.study_groups))
        if forced("studies") or is_due(products_of_studies(vintage, group))
    ]
    return when_due([work.report(vintage)], papers + studies)
