"""Turn a simulation into experiments, which the rule `simulate` runs as it does a paper's."""

import json
import re
from functools import partial
from typing import Any

from reroot import files
from reroot.simulation.experiments import Experiment
from reroot.studies.simulations.replications import SimulatedTest, replicate
from reroot.studies.simulations.specification import Design, Simulation

_CHUNK = 100  # replications that share a random stream; another size would give other draws


def experiments(simulation: Simulation) -> list[Experiment]:
    """Return one experiment for each process, so that a grid can grow and keep its draws."""
    keys, tests = simulation.keys, list(simulation.tests.values())
    settings = _as_json(
        [(str(test.method), test.options, test.tail) for test in tests],
        keys.of,
        _CHUNK,
        sorted({files.sha256(function.source) for function in simulation.functions}),
    )
    designs = (*simulation.designs.values(), *simulation.nulls.values())
    return [
        Experiment(
            name,
            partial(replicate, design.process, tests, keys.of),
            keys.replications,
            _CHUNK,
            keys.replications * (keys.seconds or sum(_seconds(test, design) for test in tests)),
            settings + _as_json(design.values),
        )
        for name, design in {name_of(simulation, design): design for design in designs}.items()
    ]


def name_of(simulation: Simulation, design: Design) -> str:
    """Name a process's experiment, and so its random streams and its folder of draws."""
    values = {key: _plain(value) for key, value in sorted(design.values.items())}
    readable = re.sub(r"[^\w.-]+", "", "_".join(f"{key}{value}" for key, value in values.items()))
    digest = files.sha256(_as_json(values).encode())[:8]
    return f"{simulation.keys.name}.{readable[:60]}.{digest}"


def _plain(value: Any) -> Any:
    """Let 1.0 and 1 name the same process."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _seconds(test: SimulatedTest, design: Design) -> float:
    """Guess the time of one replication. It decides how the work is cut up, and no result."""
    length = design.values.get("length")
    hundreds = length / 100 if isinstance(length, int) and length > 0 else 1
    fit = hundreds * (2e-3 if test.method == "garch_lr" else 2e-5)
    draws = test.options.get("bootstrap")
    draws = draws if isinstance(draws, int) and draws > 0 else 0
    call = 1e-4 if test.method == "adf" and not draws else 8e-4
    return call + fit * (1 + draws)


def _as_json(*values: object) -> str:
    return json.dumps(values, sort_keys=True, default=str)
