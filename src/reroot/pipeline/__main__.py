"""What a rule runs, in the working folder: python -m reroot.pipeline OVERRIDES STEP ARGUMENTS."""

import json
import sys
from pathlib import Path

from reroot.errors import RerootError
from reroot.pipeline import layout
from reroot.pipeline.plan import Plan


def run_step(plan: Plan, step: list[str]) -> None:
    """Each step imports only what it needs, because start-up is much of a short job."""
    settings = plan.settings
    match step:
        case ["simulate", path]:
            from reroot.pipeline.simulating import simulate

            simulate(plan.block(path), settings.seed)
        case ["summarise", chapter]:
            from reroot.pipeline.simulating import summarise

            output = layout.simulated(chapter)
            summarise(plan.chapters[chapter], plan.blocks(chapter), settings.seed, output)
        case ["download"]:
            from reroot.pipeline.downloading import download

            download(plan.store, plan.wanted)
        case ["panels", vintage, chapter]:
            from reroot.pipeline.panels import build

            stored, folder = plan.store.open(vintage), layout.panels(vintage, chapter)
            build(plan.chapters[chapter], stored, plan.study_files, settings.gaps, folder)
        case ["analyse", vintage, chapter]:
            from reroot.pipeline.analysis import analyse

            analyse(plan.chapters[chapter], vintage)
        case ["draw", vintage, chapter]:
            from reroot.pipeline.reporting import draw

            draw(vintage, chapter)
        case ["report", vintage]:
            from reroot.pipeline.reporting import report

            report(vintage, list(plan.chapters), plan.recorded_settings, plan.config_files())
        case ["null_table", name]:
            from reroot.simulation.null_tables import write_table

            write_table(name)
        case _:
            raise RerootError(f"There is no step {step}.")


if __name__ == "__main__":
    try:
        run_step(Plan(Path(), json.loads(sys.argv[1])), sys.argv[2:])
    except RerootError as error:
        sys.exit(str(error))
