"""Public calls as a user of release f4c36e3 wrote them. Run there, this file wrote calls.json."""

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
SPACING = np.repeat([1.0, 0.25], [40, 60])

CALLS = {
    "adf": lambda: reroot.adf(GDP),
    "adf gls": lambda: reroot.adf(GDP, trend="ct", gls=True, lags="bic", max_lags=6),
    "adf z": lambda: reroot.adf(list(GDP), trend="n", statistic="z", lags=1, asymptotic=True),
    "adf gap": lambda: reroot.adf(GDP.drop(QUARTERS[50]), lags="aic", missing="interpolate"),
    "cadf": lambda: reroot.cadf(GDP, JOBS, trend="ct"),
    "cadf given": lambda: reroot.cadf(GDP, JOBS, lags=2, x_lags=1, statistic="z"),
    "cadf gls": lambda: reroot.cadf(GDP, [JOBS, MACRO.infl], trend="ct", gls=True, x_trend="c"),
    "cadf rows": lambda: reroot.cadf(
        GDP.to_numpy()[1:], MACRO[["unemp", "tbilrate"]].diff()[1:].to_numpy().tolist(), lags=1
    ),
    "mcadf": lambda: reroot.mcadf(ANNUAL, JOBS, trend="ct", max_x_lags=1),
    "mcadf free": lambda: reroot.mcadf(ANNUAL, JOBS, lags=1, weights="unrestricted", gls=True),
    "break": lambda: reroot.cadf_break(GDP, model="B"),
    "break x": lambda: reroot.cadf_break(GDP, JOBS, lags=1, x_lags=1, trim=0.2),
    "break known": lambda: reroot.cadf_break(NILE, model="A", trend="c", break_date=1899),
    "phi1": lambda: reroot.phi1(RATE, lags=1),
    "garch_lr": lambda: reroot.garch_lr(RATE),
    "garch_lr plain": lambda: reroot.garch_lr(RATE, garch=False, dist="t", lags=1),
    "lbi": lambda: reroot.lbi(NILE, kind="flow", break_date=1899),
    "lbi spaced": lambda: reroot.lbi(NILE.to_numpy(), intervals=SPACING, trend="ct"),
    "lbi split": lambda: reroot.lbi(NILE.to_numpy(), intervals=SPACING, variant="split"),
    "kpss": lambda: reroot.kpss(NILE),
    "kpss seasonal": lambda: reroot.kpss(JOBS, lags=4, seasonal=True, asymptotic=True),
}
COMMANDS = [
    "adf --column realgdp --log --trend ct --gls --start 1965 --end 2007Q2",
    "cadf --column realgdp --log --x-column unemp --x-diff --lags 2 --x-lags 1 --no-gls",
    "cadf-break --column realgdp --log --model A --break-date 1973Q2 --max-lags 4",
    "kpss --column realgdp --log --diff --lags auto --date-column date --decimal . --asymptotic",
    "lbi --column unemp --kind stock --variant standard --seasonal --encoding utf-8",
]


def of_call(name):
    result = CALLS[name]()
    return result.to_dict() | {
        "coefficients": result.regression.coefficient.tolist(),
        "last_residual": result.residuals.iloc[-1],
        "length": len(result.series),
        "columns": list(reroot.to_frame([result]).columns),
    }


def of_command(command):
    method, *flags = command.split()
    with tempfile.TemporaryDirectory() as folder:
        MACRO[["realgdp", "unemp"]].to_csv(path := Path(folder, "macro.csv"), index_label="date")
        with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
            main(["test", method, str(path), *flags, "--json"])
    return json.loads(out.getvalue())


if __name__ == "__main__":
    warnings.simplefilter("ignore", reroot.RerootWarning)
    values = {name: of_call(name) for name in CALLS} | {c: of_command(c) for c in COMMANDS}
    lines = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in values.items())
    print("{\n" + ",\n".join(lines) + "\n}")
