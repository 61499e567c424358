# The lags and printed values are those of arch 9.0.0, from
# ZivotAndrews(y, trend="c", max_lags=8, method="t-stat"), with trend="ct" for model C.
title: Zivot and Andrews' test of Nelson and Plosser's series
series:
  logs:
    file: data/nporg.csv
    columns: [gnp.r, gnp.n, gnp.pc, ip, emp, ur, gnp.p, cpi, wg.n, M, vel, wg.r, sp]
    transform: log
  bond yield: {file: data/nporg.csv, column: bnd}
tests:
  - method: zivot_andrews
    tests:
      - {y: gnp.r, model: A, lags: 1}
      - {y: gnp.n, model: A, lags: 6}
      - {y: gnp.pc, model: A, lags: 1}
      - {y: ip, model: A, lags: 5}
      - {y: emp, model: A, lags: 6}
      - {y: ur, model: A, lags: 3}
      - {y: gnp.p, model: A, lags: 5}
      - {y: cpi, model: A, lags: 5}
      - {y: wg.n, model: A, lags: 6}
      - {y: M, model: A, lags: 6}
      - {y: vel, model: A, lags: 4}
      - {y: bond yield, model: A, lags: 2}
      - {y: wg.r, model: C, lags: 1}
      - {y: sp, model: C, lags: 1}
    printed:
      stat: [-4.6167, -5.3426, -4.0935, -4.3542, -4.4118, -4.7097, -4.1216, -3.1001, -4.6412,
             -4.3442, -2.8768, -0.9830, -5.1283, -5.6069]
