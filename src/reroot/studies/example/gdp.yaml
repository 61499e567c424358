# A study: series, samples, and the tests to run on them. Run it with `reroot run`.
format: 1
title: Does US real GDP have a unit root?

series:
  # Each series comes from a `file` (relative to the working folder), from one of reroot's
  # series by `id`, or from FRED, as in `fred: GDPC1`.
  gdp:
    file: data/us_gdp.csv  # from statsmodels' macrodata; the BEA's figures of 2009
    transform: log
  monthly change in unemployment:
    id: us_unemployment
    transform: diff
  quarterly change in unemployment:
    id: us_unemployment
    aggregate: {to: quarterly, how: last}  # first, last, mean or sum; done before the transform
    transform: diff

# Each test runs on every sample, unless it names some with `sample`.
samples:
  all: {}
  to 2007: {end: 2007Q4}

# Each entry makes a table. Its other keys are the method's options. A list makes a grid, and a
# figure that shows whether the conclusion survives it.
tests:
  - method: [adf, kpss]
    y: gdp
    trend: ct

  - method: cadf
    y: gdp
    x: quarterly change in unemployment
    trend: ct
    gls: [false, true]

  - method: mcadf
    y: gdp
    x: monthly change in unemployment
    trend: ct
    gls: [false, true]
    lags: [maic, 2, 4]

# A test that does not reject may only lack power. This simulates series as long as that of GDP,
# and counts how often the tests reject: their size at a root of 1, and their power below it.
simulations:
  - name: power
    process: {length: 203, root: [1, 0.95, 0.9]}
    tests: [{method: adf, trend: ct, gls: [false, true]}]
    replications: 1000
