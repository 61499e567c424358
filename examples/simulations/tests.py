import numpy as np
from scipy.stats import binom


def sign_test(y, x=None):
    """Count the moves away from the past mean. Under a unit root, each is the toss of a coin."""
    past_mean = np.cumsum(y) / np.arange(1, len(y) + 1)
    signs = np.sign(np.diff(y)) * np.sign(y - past_mean)[:-1]
    away, tosses = np.sum(signs > 0), np.sum(signs != 0)
    return {"stat": away / tosses, "pvalue": binom.cdf(away, tosses, 0.5)}
