"""Logistic regression with a ridge penalty, and the evidence for it by Laplace's approximation.

With the log-odds ``z = Xw``, the weights w minimise ``Σ log(1 + exp z) - y·z + Σ penalty w² / 2``.
The log-evidence is ``-(loss + complexity)``, where the complexity is half the log-determinant of
the Hessian over the penalty (Bishop, Pattern Recognition and Machine Learning, 2006, section 4.4).
"""

import numpy as np
from scipy.optimize import minimize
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

        def gradient(weights: Floats) -> Floats:
            return X.T @ (expit(X @ weights) - outcomes) + penalty * weights

        def hessian(weights: Floats) -> Floats:
            chance = expit(X @ weights)
            return X.T * (chance * (1 - chance)) @ X + np.diag(penalty)

        options = {"gtol": 1e-6 * len(X), "initial_trust_radius": 100.0}
        start = np.zeros(X.shape[1])
        fit = minimize(loss, start, (), "trust-exact", gradient, hessian, options=options)
        if not fit.success:
            raise NotSolved(f"the logistic regression did not converge: {fit.message}")
        self._weights, self.loss = fit.x, fit.fun
        self.complexity = np.linalg.slogdet(fit.hess / penalty)[1] / 2

    def _design(self, features: Floats) -> Floats:
        # Beyond what it has seen, a linear model would only grow surer.
        standard = (np.clip(features, *self._range) - self._mean) / self._spread
        return np.column_stack([np.ones(len(features)), standard])

    def chances(self, features: Floats) -> Floats:
        return expit(self.log_odds(features))

    def log_odds(self, features: Floats) -> Floats:
        return self._design(features) @ self._weights
