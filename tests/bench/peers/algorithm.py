"""Algorithm 1, written from the paper and sharing no code with the library, around any subproblem solver."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from model import Array, Model, project

THETA, NU, SIGMA, ETA, LAMBDA_BAR, TOLERANCE, MAX_ITERATIONS = 0.01, 2e-3, 5e-4, 0.5, 1.05, 1e-5, 50

Subproblem = Callable[[Array], Array]
"""u ↦ argmin Ĝ(x) − ⟨u, x⟩."""


class Unsolved(Exception):
    """The solver gave up on a subproblem. The message is its status."""


@dataclass
class Run:
    """The final plan, the first subproblem's solution, and the number of subproblems solved."""

    x: Array
    first: Array
    iterations: int


def algorithm1(model: Model, subproblem: Subproblem, start: Array, method: str, tie: float, zero: float) -> Run:
    """Losses within `tie` of the VaR keep the last tail. In λmax, weights and falls up to `zero` count as 0."""
    x = before = first = start
    shares = None
    for k in range(MAX_ITERATIONS):
        w = project(x + THETA * (x - before)) if method == "ibdca" else x
        if w is not x and model.phi(w) > model.phi(x):
            w = x
        shares = model.tail_shares(w, shares, tie)
        y = subproblem(model.subgradient(shares) + NU * w)
        first = y if k == 0 else first
        d = y - w
        if np.linalg.norm(d) <= TOLERANCE * max(1, np.linalg.norm(w)):
            return Run(w, first, k + 1)
        before, x = x, y if method == "dca" else w + boosted_step(model, w, d, zero) * d
    return Run(x, first, MAX_ITERATIONS)


def boosted_step(model: Model, w: Array, d: Array, zero: float) -> float:
    """Backtracks from min(λ̄, λmax)."""
    falling = (d < -zero) & (w > zero)
    left = np.where(w + d > zero, w + d, 0)
    step = float(np.min(1 - left[falling] / d[falling], initial=LAMBDA_BAR))
    at_y, at_w, squared = model.phi(w + d), model.phi(w), np.sum(d * d)
    while step > 1 and model.phi(w + step * d) > min(at_y, at_w - SIGMA * step**2 * squared):
        step = max(1.0, ETA * step)
    return step
