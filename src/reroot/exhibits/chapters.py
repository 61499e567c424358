"""A chapter is a paper or a user's study: what to compute, what it claims, why it may differ."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from reroot.data.panels.supply import Supply
from reroot.data.store.statements import Statement
from reroot.exhibits.account import Account
from reroot.exhibits.claims import Claim, Computed
from reroot.exhibits.figures import Figure
from reroot.exhibits.printed import Explanation, Inference, Printed
from reroot.exhibits.robustness import Robustness
from reroot.exhibits.tables import NotComputed, Table
from reroot.simulation.experiments import Draws, Experiment

Exhibits = list[Table | Figure]
Panels = Mapping[str, pd.DataFrame]  # those that could be built
Simulations = Mapping[str, Draws]  # by experiment


class SeriesByPanel(dict[str, pd.Series]):
    """The first column of each panel. Asking for an absent one leaves a table's cell empty."""

    def __init__(self, panels: Panels) -> None:
        super().__init__({name: panel.iloc[:, 0] for name, panel in panels.items()})

    def __missing__(self, name: str) -> pd.Series:
        raise NotComputed(name)


@dataclass(frozen=True, kw_only=True)
class Chapter:
    """A paper or a study, as the pipeline sees it.

    `simulated` turns the draws of `experiments` into exhibits, and `empirical` the `panels`.

    `empirical` runs on the paper's sample and on the extended one, and `sensitivities` on the
    first alone. A study brings its `printed` numbers; a paper's are in data/published.csv.
    `repeated` counts the printed numbers that show a result which is printed elsewhere too.
    """

    id: str
    name: str
    title: str
    citation: str = ""
    year: int | None = None  # a study has none
    experiments: tuple[Experiment, ...] = ()
    simulated: Callable[[Simulations], Exhibits] | None = None
    panels: Mapping[str, Callable[[Supply], pd.DataFrame]] = field(default_factory=dict)
    series: tuple[str, ...] = ()  # the ids of all that a paper's panels take
    # By id, a study's name for each of its series, and what it states of that series.
    statements: Mapping[str, tuple[str, Statement]] = field(default_factory=dict)
    empirical: Callable[[Panels], Exhibits] | None = None
    sensitivities: Callable[[Panels], Exhibits] | None = None
    robustness: Robustness | None = None
    claims: Sequence[Claim] = ()
    inferences: tuple[Inference, ...] = ()
    explanations: tuple[Explanation, ...] = ()
    printed: tuple[Printed, ...] = ()
    repeated: int = 0
    account: Callable[[Computed], Account] | None = None
