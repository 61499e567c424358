"""Null laws: p-values and critical values, and the tables behind them."""
