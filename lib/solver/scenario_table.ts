import type { Instance } from "../model/instance.ts";
import { doubles, integers, kernels } from "./kernels/mod.ts";

/**
 * An instance's scenarios in the kernels' memory, as one list of rows for all periods. Period t has rows first[t] up
 * to first[t + 1]: its scenarios, then two that let the limit and the budget be treated like scenarios. The limit row
 * always loses τ. The budget row loses `scale`·(Σx − 1).
 */
export class ScenarioTable {
  readonly first: Int32Array;
  /** Row r has the returns at `returns[source[r] * assets]`. */
  readonly source: Int32Array;
  readonly returns: Float64Array;
  /** The source of the limit rows, all zeros. */
  readonly zeros: number;
  /** The typical size of a return. Tolerances are multiples of it. */
  readonly scale: number;
  /** μ, as [t][i]. */
  readonly means: Float64Array;
  readonly #scratch: number;
  readonly #returns: number;
  readonly #source: number;

  constructor(readonly instance: Instance) {
    const { assets, periods, returns } = instance;
    let squares = 0;
    for (let k = 0; k < returns.length; k++) squares += returns[k] * returns[k];
    this.scale = Math.sqrt(squares / returns.length) || 1;
    this.zeros = returns.length / assets;
    this.returns = doubles(returns.length + 2 * assets + 1);
    this.returns.set(returns);
    this.returns.fill(-this.scale, returns.length + assets);
    this.first = new Int32Array(periods.length + 1);
    periods.forEach(({ rows }, t) => this.first[t + 1] = this.first[t] + rows.length + 2);
    this.source = integers(this.first[periods.length]);
    this.means = doubles(periods.length * assets);
    this.#scratch = doubles(2 * assets + 4).byteOffset;
    this.#returns = this.returns.byteOffset;
    this.#source = this.source.byteOffset;
    periods.forEach(({ rows, mass, total }, t) => {
      const from = this.first[t], mean = this.means.byteOffset + 8 * t * assets;
      this.source.set(rows, from);
      this.source[from + rows.length] = this.zeros;
      this.source[from + rows.length + 1] = this.zeros + 1;
      for (let j = 0; j < rows.length; j++) this.addRow(mean, from + j, mass[j] / total);
    });
  }

  /** Writes every row's loss at the plan x. Both arrays are in the kernels' memory. */
  price(x: Float64Array, losses: Float64Array): void {
    const { first, instance: { assets, tau } } = this, xAt = x.byteOffset, lossesAt = losses.byteOffset;
    for (let t = 0; t + 1 < first.length; t++) {
      const from = first[t], to = first[t + 1], rows = this.#source + 4 * from;
      kernels.price(this.#returns, assets, rows, to - from, xAt + 8 * t * assets, lossesAt + 8 * from, this.#scratch);
      losses[to - 2] = tau;
      losses[to - 1] -= this.scale;
    }
  }

  /** Adds `factor` times a row's returns to the array at `address`. */
  addRow(address: number, row: number, factor: number): void {
    const { assets } = this.instance;
    kernels.addScaled(address, this.#returns + 8 * assets * this.source[row], factor, assets);
  }
}
