title: A sign test for a unit root
series:
  unemployment: {id: nelson_plosser, column: unemployment}
tests:
  - {name: on_data, method: "tests.py:sign_test", y: unemployment}
simulations:
  - name: size
    process: {length: 100, root: [1, 0.9], variance_after: [1, 0.04]}
    tests: ["tests.py:sign_test", {method: adf, lags: 0}]
    replications: 5000
