"""Numerics: arrays in, arrays out, no checks.

Series come in batches, one draw to a row, so that a user's call (a batch of one) and a Monte
Carlo experiment run the same code. `y` has shape (draws, T) and `x` (draws, covariates, T).
"""
