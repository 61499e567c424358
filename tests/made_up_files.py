"""Write five made-up values as the text of a file, and read them back."""

from reroot.data.readers import ReadOptions, read_bytes

VALUES = [1.5, 2.5, 3.5, 4.5, 5.5]
MONTHS = "2010-10 2010-11 2010-12 2011-01 2011-02"
QUARTERS = "2010Q3 2010Q4 2011Q1 2011Q2 2011Q3"
YEARS = "2010 2011 2012 2013 2014"
DAYS = "2019-04-26 2019-04-29 2019-04-30 2019-05-01 2019-05-02"


def read(text, **options):
    """A bar stands for a line break."""
    return read_bytes(text.replace("|", "\n").encode(), "my.csv", ReadOptions(**options))


def rows(pattern, dates, values=VALUES):
    cells = dates.split(";") if ";" in dates else dates.split()
    return "|".join(pattern.format(*pair) for pair in zip(cells, values, strict=False))


def labels(series):
    return " ".join(series.index.astype(str))
