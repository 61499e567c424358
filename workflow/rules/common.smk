import json
import os
import shlex
import sys
from pathlib import Path

from reroot.errors import RerootError
from reroot.pipeline import layout, lock
from reroot.pipeline.plan import Plan
from reroot.report.provenance import manifest

try:
    plan = Plan(Path(), config)
except RerootError as error:
    raise WorkflowError(str(error)) from None

# One BLAS thread a job: the matrices are small, and results must not depend on the core count.
ONE_THREAD = "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1"
STEP = f"{ONE_THREAD} " + shlex.join(
    [sys.executable, "-m", "reroot.pipeline", json.dumps(config)]
)


wildcard_constraints:
    chapter="[^/]+",
    vintage="[^/]+",


onstart:
    if lock.HELD not in os.environ:
        lock.acquire(Path())


onsuccess:
    if lock.HELD not in os.environ and layout.MANIFEST.exists():
        print(manifest.summary(layout.MANIFEST))
        if plan.settings.strict:
            manifest.require_complete(layout.MANIFEST)


def simulated_of(chapter):
    return [str(layout.simulated(chapter))] if plan.chapters[chapter].simulated else []


def panels_of(wildcards):
    folder = layout.panels(wildcards.vintage, wildcards.chapter)
    return [str(folder)] if plan.chapters[wildcards.chapter].empirical else []


def chosen_vintage(wildcards):
    if plan.downloads:
        checkpoints.download.get()
    return plan.vintage


def for_each_chapter(path):
    return lambda wildcards: [
        str(path(chosen_vintage(wildcards), chapter)) for chapter in plan.chapters
    ]


def block_seconds(wildcards):
    return plan.block(f"{layout.SIMULATIONS}/{wildcards.block}.npz").seconds
