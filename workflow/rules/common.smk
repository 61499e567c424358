import json
import os
import shlex
import sys
from pathlib import Path

from reroot import files
from reroot.data.store.vintages import LATEST
from reroot.errors import RerootError, as_key
from reroot.pipeline import last_report, layout, lock
from reroot.pipeline.__main__ import AGAIN
from reroot.pipeline.launch import marker, scheduler, summary
from reroot.pipeline.plan import Plan
from reroot.pipeline.work import Work
from reroot.report.scoring.scorecard import PUBLISHED

try:
    plan = Plan(Path(), config)
except RerootError as error:
    raise WorkflowError(error.spelled(as_key)) from None
work = Work(plan)
marker.renew()

STANDALONE = lock.HELD not in os.environ  # not started by `reroot run`
FORCES = scheduler.forces(sys.argv)
ONLY_REPORTS = scheduler.only_reports(sys.argv)
DOWNLOAD_AT_START = files.identity(layout.DOWNLOAD)

# glibc would hand each freed array back and map it again, which is a tenth of a simulation's time.
KEEP_MEMORY = ["MALLOC_TRIM_THRESHOLD_=200000000", "MALLOC_MMAP_THRESHOLD_=30000000"]
STEP = shlex.join(
    [
        "env",
        *(f"{name}={value}" for name, value in scheduler.ONE_THREAD.items()),
        *KEEP_MEMORY,
        # -P keeps a user's file, such as random.py, from taking the place of a module.
        *(sys.executable, "-P", "-m", "reroot.pipeline", json.dumps(config)),
        *([AGAIN] if FORCES else []),
    ]
)


wildcard_constraints:
    chapter="[^/]+",
    vintage="[^/]+",


onstart:
    if STANDALONE:
        lock.acquire(Path())
        plan.check_data()
        last_report.set_aside(Path())
    marker.start_run()


onerror:
    if STANDALONE:
        last_report.put_back(Path())


onsuccess:
    if STANDALONE:
        last_report.discard(Path())
        if not work.due(plan.vintage):
            summary.show(Path(), strict=plan.settings.strict)


def when(is_due, *inputs):
    """Return an input function that gives `inputs`, and makes the job run only if `is_due`.

    Each of `inputs` is a path with wildcards, or a function of the wildcards that returns paths.
    Snakemake goes by file times, which a copy of the folder changes. So every job also takes the
    marker, which is newer than any output, and a job that is not due takes its inputs as ancient.
    """

    def input_function(wildcards):
        paths = []
        for given in inputs:
            found = (
                given(wildcards)
                if callable(given)
                else [str(given).format(**wildcards)]
            )
            paths += map(str, found)
        if not is_due(wildcards):
            # A forced job must be able to set off those that follow it.
            return [*(paths if FORCES else ancient(paths)), ancient(str(layout.MARKER))]
        if ONLY_REPORTS:
            raise WorkflowError(
                "The results are not those of today's code, config and data. "
                "Run the workflow first, or add --report-after-run."
            )
        return [*paths, str(layout.MARKER)]

    return input_function


# What is due. The receipts decide, but for a vintage that is still to be downloaded.


def download_is_due(wildcards):
    has_run = files.identity(layout.DOWNLOAD) != DOWNLOAD_AT_START
    return not (has_run or ONLY_REPORTS) and plan.downloads


def vintage(wildcards):
    """Name the run's vintage. Until the download has named it, `latest` stands in the graph."""
    return LATEST if download_is_due(wildcards) else plan.vintage


def after_download(wildcards):
    """Have Snakemake build the graph again once the vintage has its name."""
    if download_is_due(wildcards):
        checkpoints.download.get()
    return []


def due(step):
    """Return a function of the wildcards that says whether a job of this rule must run."""

    def is_due(wildcards):
        if wildcards.get("vintage") == LATEST:
            return True
        return any(map(work.will_run, work.job([step, *wildcards])))

    return is_due


def report_is_due(wildcards):
    return download_is_due(wildcards) or work.will_run(work.report(plan.vintage))


# Inputs and resources that depend on the config.


def data_files(wildcards):
    if wildcards.vintage == LATEST:
        return []
    return marker.usable(plan.data_files(wildcards.vintage, wildcards.chapter))


def specification(wildcards):
    """Return the files that state a study. A paper is stated by reroot's own code."""
    return marker.usable(plan.specification(wildcards.chapter))


def specification_of_draws(wildcards):
    return marker.usable(plan.specification(wildcards.block.partition(".")[0]))


def batch_seconds(wildcards):
    return sum(block.seconds for block in plan.batch(layout.draws(wildcards.block)))


def draws(wildcards):
    return [batch[-1].path for batch in plan.batches(wildcards.chapter)]


def summary_memory(wildcards, input):
    """Return megabytes. Naming `input` makes Snakemake ask only when the draws are there."""
    paths = (block.path for block in plan.blocks(wildcards.chapter))
    return 1000 + 6 * (sum(p.stat().st_size for p in paths if p.exists()) >> 20)


def summary_if_any(wildcards):
    key = wildcards.chapter
    return [layout.simulated(key)] if plan.chapters[key].simulated else []


def of_each_chapter(path_of):
    return lambda wildcards: [path_of(vintage(wildcards), key) for key in plan.chapters]


def printed_numbers(wildcards):
    return marker.usable([PUBLISHED])
