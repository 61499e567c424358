"""Run one step for a rule of the workflow: python -m reroot.pipeline OVERRIDES STEP ARGUMENTS."""

import gc
import json
import sys
from pathlib import Path

from reroot import files
from reroot.errors import RerootError, as_key
from reroot.kernels.compiler import always_compile
from reroot.pipeline import layout
from reroot.pipeline.plan import Plan
from reroot.pipeline.products import processor_seconds
from reroot.pipeline.work import Work

AGAIN = "--again"  # before the step: compute even what is current, as --forcerun asks


def run_step(plan: Plan, step: list[str], *, again: bool = False) -> None:
    match step:
        case ["download"] if plan.downloads:
            from reroot.pipeline.steps import downloading

            downloading.download(plan.store, plan.wanted)
        case ["download"]:
            nothing: dict[str, object] = {"vintage": None, "missing": [], "attempts": []}
            files.write_text(layout.DOWNLOAD, json.dumps(nothing, indent=2))
        case ["null_table", name]:
            from reroot.simulation.null_tables import write_table

            always_compile()
            write_table(name)
        case _:
            products = Work(plan).job(step)
            share = processor_seconds() / len(products)
            for product in products:
                product.make(again=again, start_up=share)


if __name__ == "__main__":
    # Compiling makes many long-lived objects, and frequent garbage collection would cost seconds.
    gc.set_threshold(100_000)
    overrides, *step = (word for word in sys.argv[1:] if word != AGAIN)
    try:
        with files.explaining_lack_of_room():
            run_step(Plan(Path(), json.loads(overrides)), step, again=AGAIN in sys.argv)
    except RerootError as error:
        sys.exit(error.spelled(as_key))
    gc.freeze()
