"""Daily log real exchange rates against the dollar, section 4."""

from functools import partial

import pandas as pd

from reroot import timeline
from reroot.data.panels import transforms
from reroot.data.panels.aggregation import between_mid_months
from reroot.data.panels.supply import Supply

CURRENCIES = {"dem": "German mark", "gbp": "British pound", "jpy": "Japanese yen"}
_PRICES = {"dem": "ppi_de", "gbp": "ppi_gb", "jpy": "ppi_jp"}
SERIES = ("dem_per_usd", "usd_per_eur", "usd_per_gbp", "jpy_per_usd", "ppi_us", *_PRICES.values())
_START, _END = "1978-04", "2002-03"
_MARKS_PER_EURO = 1.95583


def _dollar_price(currency: str, supply: Supply) -> pd.Series:
    if currency == "gbp":
        return supply.take("usd_per_gbp", _START, _END)
    if currency == "jpy":
        return 1 / supply.take("jpy_per_usd", _START, _END)
    mark = timeline.between(1 / supply.take("dem_per_usd", _START, "1998-12"), end="1998-12")
    return pd.concat([mark, supply.take("usd_per_eur", "1999-01", _END) / _MARKS_PER_EURO])


def _real_rate(currency: str, supply: Supply) -> pd.DataFrame:
    nominal = transforms.log(_dollar_price(currency, supply))
    # One more month at each end lets the first and last days be interpolated.
    foreign, home = (
        between_mid_months(transforms.log(supply.take(prices, "1978-03", "2002-04")), nominal.index)
        for prices in (_PRICES[currency], "ppi_us")
    )
    return (nominal + foreign - home).dropna().to_frame(currency)


PANELS = {currency: partial(_real_rate, currency) for currency in CURRENCIES}
