title: The examples of dfuller, pperron and dfgls in Stata's manual
series:
  air: {file: data/air.csv}
  investment: {file: data/lutkepohl.csv, column: investment, transform: log}
tests:
  - {method: adf, y: air, trend: ct, lags: 3, printed: {stat: -6.936}}
  - {method: pp, y: air, trend: ct, lags: 4, statistic: [t, z], printed: {stat: [-5.049, -46.405]}}
  - method: adf
    y: investment
    trend: ct
    gls: true
    max_lags: 11
    common_sample: true
    lags: [11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1]
    printed:  # from a second-hand transcription of the manual
      stat: [-2.925, -2.671, -2.766, -3.259, -3.536, -3.115, -3.054, -3.016, -2.071, -1.675, -1.752]
