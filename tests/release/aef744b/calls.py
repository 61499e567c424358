"""Public calls as a user of release aef744b wrote them. Run there, this file wrote calls.json.

They use what that release added to the first one.
"""

import contextlib
import io
import json
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from statsmodels.datasets import macrodata, nile

import reroot
from reroot.cli import main

QUARTERS = pd.period_range("1959Q1", "2009Q3", freq="Q")
MACRO = macrodata.load().data.set_axis(QUARTERS)
GDP, JOBS = np.log(MACRO.realgdp), MACRO.unemp.diff()
ANNUAL = GDP[GDP.index.quarter == 4].asfreq("Y")
NILE = nile.load().data.set_index("year").volume
RATE = np.random.RandomState(0).standard_t(5, 400).cumsum()
TRADED = pd.Series(RATE, pd.bdate_range("2001-01-01", periods=400))
LEVELS = np.log(MACRO[["realgdp", "realinv", "m1"]]).join(MACRO[["tbilrate"]])

CALLS = {
    "adf bootstrap": lambda: reroot.adf(GDP, trend="ct", bootstrap=199, seed=3),
    "adf hqic": lambda: reroot.adf(MACRO.unemp, lags="hqic", gls=True, bootstrap=99),
    "adf t-stat": lambda: reroot.adf(MACRO.infl, lags="t-stat", max_lags=8),
    "adf closed days": lambda: reroot.adf(TRADED.drop(TRADED.index[50:62]), missing="skip"),
    "pp": lambda: reroot.pp(GDP, trend="ct"),
    "pp bootstrap": lambda: reroot.pp(MACRO.unemp, lags=4, bootstrap=199),
    "cadf leads": lambda: reroot.cadf(GDP, JOBS, lags="bic", x_leads="bic", max_x_leads=2),
    "cadf kernel": lambda: reroot.cadf(
        GDP, JOBS, lags=1, x_lags=2, x_first_lag=1, kernel="bartlett", bandwidth=4
    ),
    "cadf bootstrap": lambda: reroot.cadf(GDP, JOBS, trend="ct", bootstrap=199),
    "mcadf degree": lambda: reroot.mcadf(ANNUAL, JOBS, trend="ct", lags=1, almon_degree=1),
    "break bootstrap": lambda: reroot.cadf_break(GDP, lags="bic", bootstrap=99),
    "break mixed": lambda: reroot.cadf_break(ANNUAL, JOBS, model="B", lags=1, x_lags=0),
    "phi1 bootstrap": lambda: reroot.phi1(RATE, lags=1, bootstrap=199),
    "garch_lr normal": lambda: reroot.garch_lr(TRADED, dist="normal"),
    "lbi exact": lambda: reroot.lbi(NILE, kind="flow", variant="exact"),
    "lbi bootstrap": lambda: reroot.lbi(NILE, break_date=1899, bootstrap=199),
    "kpss break": lambda: reroot.kpss(NILE, break_date=1899, model="A"),
    "half_life": lambda: reroot.half_life(MACRO.unemp),
    "half_life x": lambda: reroot.half_life(
        MACRO.unemp, GDP.diff(), lags=2, level=0.8, bootstrap=199, seed=1
    ),
    "orders": lambda: reroot.integration_order(LEVELS, trend="ct", bootstrap=199),
    "orders table": lambda: reroot.integration_order(LEVELS, max_order=1, level=0.1, bootstrap=0),
}
COMMANDS = [
    "test pp {} --column realgdp --log --trend ct --lags 4 --bootstrap 99 --seed 2",
    "test cadf {} --column realgdp --log --x-column unemp --x-diff --x-leads 1 --kernel qs",
    "test adf {} --column unemp --frequency quarterly --missing skip --na none --lags hqic",
    "order {} --column realgdp --log --trend ct --bootstrap 99 --start 1965",
    "half-life {} --column unemp --level 0.95 --bootstrap 99 --end 2007",
]


def of_call(name):
    result = CALLS[name]()
    values = {"attributes": [name for name in dir(result) if not name.startswith("_")]}
    if hasattr(result, "to_frame"):
        values["columns"] = list(map(str, result.to_frame().columns))
    return json.loads(json.dumps(result.to_dict() | values))


def of_command(command):
    with tempfile.TemporaryDirectory() as folder:
        MACRO[["realgdp", "unemp"]].to_csv(path := Path(folder, "macro.csv"), index_label="date")
        arguments = [str(path) if word == "{}" else word for word in command.split()]
        with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
            main([*arguments, "--json"])
    return json.loads(out.getvalue().replace(folder, "."))


if __name__ == "__main__":
    warnings.simplefilter("ignore", reroot.RerootWarning)
    values = {name: of_call(name) for name in CALLS} | {c: of_command(c) for c in COMMANDS}
    lines = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in values.items())
    print("{\n" + ",\n".join(lines) + "\n}")
