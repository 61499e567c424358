title: The Dickey-Fuller critical values in the first row of Hansen's Table 1
simulations:
  - name: critical_values
    process: {length: 1000}
    tests: [{method: adf, lags: 0, trend: [n, c, ct]}]
    replications: 60000
    show: quantile
    level: [0.01, 0.05, 0.10]
    printed: {quantile: [-2.57, -1.94, -1.62, -3.43, -2.86, -2.57, -3.96, -3.41, -3.13]}
    printed_replications: 60000
