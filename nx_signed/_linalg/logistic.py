"""Logistic regression with a ridge, by Newton's method."""

import numpy as np
from scipy.special import expit

from nx_signed._core.types import Floats
from nx_signed._linalg.system import NotSolved

_RIDGE = 3.0  # on standardised features; it keeps a small graph from making it sure


class Logistic:
    """A model of `outcomes`, which are shares from 0 to 1, fitted when it is made."""

    def __init__(self, features: Floats, outcomes: Floats) -> None:
        self._mean, spread = features.mean(axis=0), features.std(axis=0)
        self._spread = np.where(spread > 1e-6, spread, np.inf)
        self._range = features.min(axis=0), features.max(axis=0)
        X = self._design(features)
        ridge = np.r_[0.1, np.full(X.shape[1] - 1, _RIDGE)]

        def loss(weights: Floats) -> float:
            odds = X @ weights
            return np.logaddexp(0, odds).sum() - outcomes @ odds + ridge @ weights**2 / 2

        self._weights = np.zeros(X.shape[1])
        for _ in range(100):
            chance = expit(X @ self._weights)
            slope = X.T @ (chance - outcomes) + ridge * self._weights
            step = np.linalg.solve(X.T * (chance * (1 - chance)) @ X + np.diag(ridge), slope)
            if slope @ step < 1e-10 * len(X):
                return
            before = loss(self._weights)
            while loss(self._weights - step) > before:
                step /= 2
            self._weights -= step
        raise NotSolved("the logistic regression did not converge")

    def _design(self, features: Floats) -> Floats:
        # Beyond what it has seen, a linear model would only grow surer.
        standard = (np.clip(features, *self._range) - self._mean) / self._spread
        return np.column_stack([np.ones(len(features)), standard])

    def chances(self, features: Floats) -> Floats:
        return expit(self.log_odds(features))

    def log_odds(self, features: Floats) -> Floats:
        return self._design(features) @ self._weights
