import { MASS_TOLERANCE } from "../risk/distribution.ts";
import { type Objective, type Point, TIE } from "./objective.ts";
import { Subproblem } from "./subproblem.ts";

/**
 * Algorithm 1's convex subproblem, min Ĝ(x) − ⟨u, x⟩ with u ∈ ∂Ĥ(w).
 *
 * Both CVaRs in G are least at the same level, the VaR, so for γ < ε̄
 *
 *     max{A·CVaR_{α−γ} − τ, B·CVaR_α} = minᵤ ((1 − α)u + Σ pⱼ(Lⱼ − u)₊) / γ + (u − τ)₊.
 *
 * Taking away the subgradient of H, with tail shares ϑ, leaves one hinge a scenario, with slopes −hϑ and h(1 − ϑ),
 * where h = ρp/γ.
 */
export class Linearization {
  readonly #subproblem: Subproblem;
  /** ϑ, by row of the table. */
  readonly #shares: Float64Array;
  readonly #tied: number[] = [];

  constructor(readonly objective: Objective, readonly nu: number, readonly ties: "keep" | "swap") {
    const { table } = objective;
    this.#subproblem = new Subproblem(table, 2 * table.instance.lambda2 + nu, table.instance.rho);
    this.#shares = new Float64Array(table.source.length).fill(-1);
  }

  /** Chooses u ∈ ∂Ĥ(w), and writes the solution to y. Returns false if it is not accurate. */
  solveAt(w: Point, y: Point): boolean {
    const subproblem = this.#subproblem, { linear, table: { means } } = subproblem;
    for (let t = 0; t < w.valueAtRisk.length; t++) this.#chooseTail(t, w);
    for (let k = 0; k < linear.length; k++) linear[k] = means[k] + this.nu * w.x[k];
    if (!subproblem.solve()) return false;
    y.x.set(subproblem.x);
    y.losses.set(subproblem.losses);
    this.objective.evaluatePriced(y);
    return true;
  }

  /** Tail shares at w. What the losses above the VaR leave of 1 − α goes to the tied ones, by the tie rule. */
  #chooseTail(t: number, { losses, valueAtRisk }: Point): void {
    const { mass, table: { first, instance: { periods, alpha, rho, gamma } } } = this.objective;
    const { lower, upper } = this.#subproblem, shares = this.#shares, tied = this.#tied, { total } = periods[t];
    const low = valueAtRisk[t] - TIE, high = valueAtRisk[t] + TIE, slope = rho / (gamma * total);
    const setShare = (r: number, share: number): void => {
      shares[r] = share;
      lower[r] = -slope * mass[r] * share;
      upper[r] = slope * mass[r] * (1 - share);
    };
    let left = (1 - alpha) * total;
    tied.length = 0;
    for (let r = first[t], to = first[t + 1] - 2; r < to; r++) {
      if (losses[r] < low) {
        if (shares[r] !== 0) setShare(r, 0);
      } else if (losses[r] > high) {
        left -= mass[r];
        if (shares[r] !== 1) setShare(r, 1);
      } else tied.push(r);
    }
    const sign = this.ties === "keep" ? 1 : -1;
    tied.sort((a, b) => sign * (shares[b] - shares[a]) || losses[b] - losses[a]);
    for (const r of tied) {
      const share = left <= MASS_TOLERANCE * total ? 0 : left >= mass[r] - MASS_TOLERANCE * total ? 1 : left / mass[r];
      left -= share * mass[r];
      setShare(r, share);
    }
  }
}
