"""The subproblem as the paper writes it, two CVaRs under a max, through CVXPY at each solver's defaults."""

import cvxpy as cp
import numpy as np

from algorithm import NU, Subproblem, Unsolved
from model import ALPHA, COST, LAMBDA2, RHO, Array, Model


def cvar(losses: cp.Expression, probabilities: Array, level: float) -> cp.Expression:
    """Rockafellar and Uryasev's formula; the solver minimises over its threshold."""
    threshold = cp.Variable()
    return threshold + probabilities @ cp.pos(losses - threshold) / (1 - level)


def through_cvxpy(model: Model, solver: str, conic: bool = False) -> Subproblem:
    """u is a parameter, so CVXPY compiles once an instance.

    `conic` passes ‖x‖² as a second-order cone, as CVX does, and merges equal scenarios to save time.
    """
    x = cp.Variable((model.periods, model.assets), nonneg=True)
    u = cp.Parameter(x.shape)
    A, B = (1 - ALPHA + model.gamma) / model.gamma, (1 - ALPHA) / model.gamma
    G = (LAMBDA2 + NU / 2) * cp.sum_squares(x)
    for t in range(model.periods):
        rows, counts = (model.rows[t], model.counts[t]) if conic else (model.scenarios[t], np.ones(model.draws))
        losses, p = -rows @ x[t], counts / model.draws
        G += -model.mean[t] @ x[t] + COST * cp.norm1(x[t] - (x[t - 1] if t else model.holdings))
        G += RHO * cp.maximum(A * cvar(losses, p, ALPHA - model.gamma) - model.tau, B * cvar(losses, p, ALPHA))
    problem = cp.Problem(cp.Minimize(G - cp.sum(cp.multiply(u, x))), [cp.sum(x, axis=1) == 1])

    def solve(value: Array) -> Array:
        u.value = value
        try:
            problem.solve(solver=solver.upper(), **({"use_quad_obj": False} if conic else {}))
        except cp.SolverError as error:
            raise Unsolved("solver error") from error
        if problem.status not in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE):
            raise Unsolved("iteration limit" if problem.status == cp.USER_LIMIT else problem.status)
        return np.array(x.value)

    return solve
