"""The peers' best shot: the subproblem as a compact QP on merged scenarios, given to each solver directly.

Both CVaRs of a period are minimised at the same level a, so its max of two CVaRs is

    min over a of ((1 − α)a + Σ pⱼ (Lⱼ − a)₊) / γ + (a − τ)₊.

Losses are in percent, which nearly halves PIQP's iterations. Each solver is set up once for an instance, since only
the linear term changes. OSQP also starts from its last answer; the others have no warm start for a QP.
"""

from dataclasses import dataclass

import clarabel
import highspy
import numpy as np
import osqp
import piqp
from scipy import sparse

from algorithm import NU, Subproblem, Unsolved
from model import ALPHA, COST, LAMBDA2, RHO, Array, Model

PERCENT = 100


@dataclass
class Program:
    """min ½ zᵀPz + cᵀz, with Az = b, Gz ≤ h, z ≥ lower. The plan comes first in z."""

    P: sparse.csc_matrix
    c: Array
    A: sparse.csc_matrix
    b: Array
    G: sparse.csc_matrix
    h: Array
    lower: Array

    def linear(self, u: Array) -> Array:
        c = self.c.copy()
        c[: u.size] -= u.ravel()
        return c


def compact_program(model: Model) -> Program:
    """z = (x, purchases, a, (a − τ)₊, (L − a)₊). Sales equal purchases in sum, so those alone carry the cost."""
    T, n = model.periods, model.assets
    size, hinges = T * n, sum(map(len, model.rows))
    eye = sparse.identity
    levels = sparse.block_diag([np.ones((len(rows), 1)) for rows in model.rows])
    G = sparse.bmat([
        [eye(size) - sparse.eye(size, k=-n), -eye(size), None, None, None],
        [None, None, eye(T), -eye(T), None],
        [-PERCENT * sparse.block_diag(model.rows), None, -levels, None, -eye(hinges)],
    ], format="csc")
    h = np.r_[model.holdings, np.zeros(size - n), np.full(T, PERCENT * model.tau), np.zeros(hinges)]
    c = np.r_[
        -model.mean.ravel(),
        np.full(size, 2 * COST),
        np.full(T, RHO / PERCENT * (1 - ALPHA) / model.gamma),
        np.full(T, RHO / PERCENT),
        RHO / PERCENT / (model.gamma * model.draws) * np.concatenate(model.counts),
    ]
    plan = np.arange(size)
    P = sparse.csc_matrix((np.full(size, 2 * LAMBDA2 + NU), (plan, plan)), shape=(len(c), len(c)))
    A = sparse.csc_matrix((np.ones(size), (plan // n, plan)), shape=(T, len(c)))
    lower = np.r_[np.zeros(2 * size), np.full(T, -np.inf), np.zeros(T + hinges)]
    return Program(P, c, A, np.ones(T), G, h, lower)


def plan_of(z: Array | list[float], like: Array) -> Array:
    return np.array(z[: like.size]).reshape(like.shape)


def stacked(qp: Program) -> tuple[sparse.csc_matrix, Array]:
    """The equalities, then every inequality as a row, for solvers that have no bounds on variables."""
    bounds = -sparse.identity(len(qp.c), format="csr")[qp.lower == 0]
    return sparse.vstack([qp.A, qp.G, bounds], format="csc"), np.r_[qp.b, qp.h, np.zeros(bounds.shape[0])]


def with_piqp(qp: Program, tolerance: float) -> Subproblem:
    solver = piqp.SparseSolver()
    solver.settings.num_threads = 1
    solver.settings.eps_abs, solver.settings.eps_duality_gap_abs = max(tolerance, 1e-8), tolerance
    solver.settings.eps_rel = solver.settings.eps_duality_gap_rel = 0
    solver.setup(qp.P, qp.c, qp.A, qp.b, qp.G, None, qp.h, qp.lower, None)

    def solve(u: Array) -> Array:
        solver.update(c=qp.linear(u))
        if (status := solver.solve()) != piqp.PIQP_SOLVED:
            raise Unsolved(status.name)
        return plan_of(solver.result.x, u)

    return solve


def with_clarabel(qp: Program, tolerance: float) -> Subproblem:
    settings = clarabel.DefaultSettings()
    settings.verbose = settings.iterative_refinement_enable = settings.presolve_enable = False
    settings.direct_solve_method, settings.max_threads = "faer", 1
    settings.tol_gap_abs = settings.tol_gap_rel = tolerance
    rows, limits = stacked(qp)
    cones = [clarabel.ZeroConeT(len(qp.b)), clarabel.NonnegativeConeT(len(limits) - len(qp.b))]
    solver = clarabel.DefaultSolver(qp.P, qp.c, rows, limits, cones, settings)

    def solve(u: Array) -> Array:
        solver.update(q=qp.linear(u))
        solution = solver.solve()
        if "Solved" not in str(solution.status):
            raise Unsolved(str(solution.status))
        return plan_of(solution.x, u)

    return solve


def with_osqp(qp: Program, tolerance: float) -> Subproblem:
    rows, upper = stacked(qp)
    lower = np.r_[qp.b, np.full(len(upper) - len(qp.b), -np.inf)]
    solver = osqp.OSQP()
    solver.setup(
        qp.P, qp.c, rows, lower, upper,
        eps_abs=tolerance, eps_rel=tolerance, max_iter=10**9, polishing=True, verbose=False,
    )

    def solve(u: Array) -> Array:
        solver.update(q=qp.linear(u))
        result = solver.solve(raise_error=False)
        if result.info.status != "solved":
            raise Unsolved(result.info.status)
        return plan_of(result.x, u)

    return solve


def with_highs(qp: Program, tolerance: float) -> Subproblem:
    size, scale = len(qp.c), 1 / qp.P.max()  # A unit Hessian: its active-set method cycles on a small one.
    solver = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "dual_feasibility_tolerance": tolerance}.items():
        solver.setOptionValue(option, value)
    solver.addVars(size, qp.lower, np.full(size, np.inf))
    rows = sparse.vstack([qp.A, qp.G], format="csr")
    lower = np.r_[qp.b, np.full(len(qp.h), -np.inf)]
    solver.addRows(len(lower), lower, np.r_[qp.b, qp.h], rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
    solver.passHessian(size, qp.P.nnz, highspy.HessianFormat.kTriangular, qp.P.indptr, qp.P.indices, scale * qp.P.data)

    def solve(u: Array) -> Array:
        solver.changeColsCost(size, np.arange(size), scale * qp.linear(u))
        solver.run()
        if (status := solver.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise Unsolved(status.name)
        return plan_of(solver.getSolution().col_value, u)

    return solve


def direct(model: Model, solver: str, tolerance: float) -> Subproblem:
    solvers = {"PIQP": with_piqp, "Clarabel": with_clarabel, "OSQP": with_osqp, "HiGHS": with_highs}
    return solvers[solver](compact_program(model), tolerance)
