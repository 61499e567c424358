"""The title of a simulation's table, and the notes that say what was simulated."""

from collections.abc import Iterable, Mapping

from reroot import wording
from reroot.exhibits.tables import signed
from reroot.schema import listed
from reroot.studies.grid import TEST
from reroot.studies.layout import label
from reroot.studies.simulations.processes import Arima
from reroot.studies.simulations.replications import SimulatedTest
from reroot.studies.simulations.specification import Simulation, Summary, defaults_of, in_words

_NAMES = {
    "rejects": "rejection rates",
    "adjusted_power": "size-adjusted power",
    "quantile": "quantiles",
    "mean": "means",
}
_ALWAYS_STATED = ("trend", "lags")


def title(simulation: Simulation) -> str:
    keys = simulation.keys
    text = f"Simulated {wording.listed(_NAMES[each] for each in keys.show)}"
    has_one_level = len(keys.level) == 1 and keys.show != ("mean",)
    return f"{text}, at {100 * keys.level[0]:g}%" if has_one_level else text


def of_table(simulation: Simulation, largest_errors: Mapping[Summary, float]) -> list[str]:
    """Say what the process, the tests and the numbers are, and how precise those are."""
    keys = simulation.keys
    notes = [_process(simulation), _tests(simulation)]
    if "rejects" in keys.show:
        notes.append("A rejection rate is the percentage of p-values at or below the level.")
    if "adjusted_power" in keys.show:
        null = _settings((keys.null or {"root": 1}).items())
        notes.append(
            f"Size-adjusted power is in per cent, at critical values simulated with {null}."
        )
    if shown := [_NAMES[each] for each in ("quantile", "mean") if each in keys.show]:
        of = "the statistic" if keys.of == "stat" else f"'{keys.of}'"
        notes.append(f"The {wording.listed(shown)} are those of {of}.")
    if largest_errors:
        errors = (f"{se:.2g} for the {_NAMES[summary]}" for summary, se in largest_errors.items())
        notes.append(f"The Monte Carlo standard error is at most {wording.listed(errors)}.")
    return list(filter(None, notes))


def _process(simulation: Simulation) -> str:
    given = simulation.keys.process
    fixed = {key: listed(value)[0] for key, value in given.items() if key not in simulation.varying}
    if "function" in given:
        function = fixed.pop("function", "the function named")
        settings = f", with {_settings(fixed.items())}" if fixed else ""
        return f"The series are drawn by {function}{settings}."
    if "root" not in given:
        fixed["root"] = 1
    trend = "drift·t + " if "drift" in given else ""
    errors = "an ARMA with standard normal shocks" if {"ar", "ma"} & {*given} else "standard normal"
    text = f"The process is y(t) = {trend}z(t), z(t) = " if trend else "The process is y(t) = "
    text += f"root·{'z' if trend else 'y'}(t−1) + u(t), from zero, where u is {errors}"
    text += f"; {_settings(fixed.items())}." if fixed else "."
    if "variance_after" in given:
        share = "variance_break" if "variance_break" in given else "half"
        text += f" After {share} of the sample the shocks' variance is variance_after."
    if "r2" in given:
        text += " The covariate is white noise, and r2 its squared correlation with the shock."
    processes = (design.process for design in simulation.designs.values())
    is_faster = any(isinstance(each, Arima) and each.frequency_ratio > 1 for each in processes)
    if is_faster and any(test.method == "cadf" for test in simulation.tests.values()):
        text += " The test cadf takes its mean over each period."
    return text


def _tests(simulation: Simulation) -> str:
    """State the options that the labels leave out, once for the tests that share them."""
    described = []
    for words, test in simulation.tests.items():
        name = words.partition(", ")[0]
        is_named = name == test.method
        unsaid = [each for each in _options(test).items() if f", {each[0]} = " not in words]
        if unsaid and is_named:
            described.append(f"{label(TEST, name)} has {_settings(unsaid)}")
        elif not is_named:
            settings = f" with {_settings(unsaid)}" if unsaid else ""
            described.append(f"{name} is {test.method}{settings}")
    return f"{'; '.join(dict.fromkeys(described))}." if described else ""


def _options(test: SimulatedTest) -> dict[str, object]:
    defaults = defaults_of(str(test.method))
    stated = {key: defaults[key] for key in _ALWAYS_STATED if defaults.get(key) is not None}
    return stated | test.options


def _settings(pairs: Iterable[tuple[str, object]]) -> str:
    return signed(", ".join(f"{key} = {in_words(value)}" for key, value in pairs))
