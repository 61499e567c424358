"""What a rule runs, in the working folder: python -m reroot.pipeline OVERRIDES STEP ARGUMENTS."""

import gc
import json
import sys
from collections.abc import Iterable
from pathlib import Path

from reroot.errors import RerootError, as_key
from reroot.pipeline.plan import Plan
from reroot.pipeline.products import Product, processor_seconds
from reroot.pipeline.work import Work

AGAIN = "--again"  # compute even what is current, as Snakemake's --forcerun asks


def run_step(plan: Plan, step: list[str]) -> None:
    match step:
        case ["download"]:
            from reroot.pipeline.steps import downloading

            downloading.download(plan.store, plan.wanted)
        case ["null_table", name]:
            from reroot.simulation.null_tables import write_table

            write_table(name)
        case _:
            products = list(products_of(Work(plan), [word for word in step if word != AGAIN]))
            share = processor_seconds() / len(products)
            for product in products:
                product.make(again=AGAIN in step, start_up=share)


def products_of(work: Work, step: list[str]) -> Iterable[Product]:
    match step:
        case ["simulate", path]:
            return map(work.draws, work.plan.batch(Path(path)))
        case ["summarise", chapter]:
            return [work.summary(chapter)]
        case ["panels" | "analyse" | "draw" as name, vintage, chapter]:
            return [work.on_data(vintage, chapter)[name]]
        case ["chapters", vintage, group]:
            return work.of_group(vintage, group)
        case ["report", vintage]:
            return [work.report(vintage)]
    raise RerootError(f"There is no step {step}.", "Start the workflow with 'reroot run'.")


if __name__ == "__main__":
    # Compiling and writing make many objects that last, and sweeping them costs seconds.
    gc.set_threshold(100_000)
    try:
        run_step(Plan(Path(), json.loads(sys.argv[1])), sys.argv[2:])
    except RerootError as error:
        sys.exit(error.spelled(as_key))
    gc.freeze()
