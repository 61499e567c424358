"""What to use for a test that other programs know under another name."""

from reroot.errors import option

_EQUIVALENTS = {
    "df adfuller dfuller urdf adftest dickeyfuller": "Use adf.",
    "dfgls adfgls ers urers": "DF-GLS is adf with " + option("gls", True) + ".",
    "cadfgls": "CADF-GLS is cadf with " + option("gls", True) + ".",
    "cadftest hansen": "Hansen's test is cadf.",
    "phillipsperron pperron urpp pptest": "Phillips-Perron is pp.",
    "urkpss kpsstest": "Use kpss.",
    "nyblom nyblommakelainen": "Nyblom and Mäkeläinen's test is lbi.",
    "za zivotandrews zandrews urza": "Use zivot_andrews.",
    "perron": "Perron's test is zivot_andrews with " + option("break_date") + ".",
    "perronrodriguez": "Perron and Rodríguez's test is cadf_break.",
    "phi3": "Φ₃ is phi1 with " + option("trend", "ct") + ".",
    "ngperron": "Ng and Perron's M statistics are not offered. Their lag rule and detrending are "
    "those of adf with " + option("gls", True) + ".",
    "ndiffs integrationorder": "Use integration_order, which is the command 'reroot order'.",
    "halflife": "Use half_life, which is the command 'reroot half-life'.",
}


def equivalent(name: str) -> str:
    """Return advice for a name as arch, statsmodels, R or Stata spell it, or else nothing."""
    letters = "".join(filter(str.isalpha, name.lower()))
    return next((advice for names, advice in _EQUIVALENTS.items() if letters in names.split()), "")
