"""Logistic regression with a ridge, by Newton's method."""

import numpy as np
from scipy.special import expit

from nx_signed._core.types import Floats
from nx_signed._linalg.solvers import NotSolved


class Logistic:
    """A model of `outcomes`, which are shares from 0 to 1, fitted when it is made."""

    def __init__(self, features: Floats, outcomes: Floats, ridge: float = 3.0) -> None:
        """The `ridge` is the penalty on the weights of the standardised features."""
        self._mean, spread = features.mean(axis=0), features.std(axis=0)
        self._spread = np.where(spread > 1e-6, spread, np.inf)
        self._range = features.min(axis=0), features.max(axis=0)
        X = self._design(features)
        penalty = np.r_[0.1, np.full(X.shape[1] - 1, ridge)]

        def loss(weights: Floats) -> float:
            odds = X @ weights
            return np.logaddexp(0, odds).sum() - outcomes @ odds + penalty @ weights**2 / 2

        self._weights = np.zeros(X.shape[1])
        for _ in range(100):
            chance = expit(X @ self._weights)
            slope = X.T @ (chance - outcomes) + penalty * self._weights
            curvature = X.T * (chance * (1 - chance)) @ X + np.diag(penalty)
            step = np.linalg.solve(curvature, slope)
            if slope @ step < 1e-10 * len(X):
                # The log-evidence for the model is -(loss + complexity), by Laplace's method.
                self.loss = loss(self._weights)
                self.complexity = np.linalg.slogdet(curvature / penalty)[1] / 2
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
