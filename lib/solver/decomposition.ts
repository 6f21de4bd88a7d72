import type { Instance } from "../model/instance.ts";
import { Block } from "./block.ts";
import type { Incumbent } from "./incumbent.ts";

/** The leaves that a block may solve in one round, so that all blocks advance together. */
const SOLVES = 300;

/**
 * A lower bound from the horizon cut into blocks of `length` periods. At each cut, the cost λ₁c|Δ| of a trade is
 * replaced by π·Δ with |π| ≤ λ₁c, which is never more. The blocks then separate, and the sum of their bounds is a
 * bound for any π. Each round moves π along the trades that the blocks make across the cuts.
 */
export class Decomposition {
  /** The best bound of any round. Infinity once a block is proved unable to keep the limit. */
  bound = -Infinity;
  /** The blocks' latest solutions, end to end. */
  readonly x: Float64Array;
  /** Whether more rounds would gain next to nothing. With a single block, the optimum is then known. */
  settled = false;
  readonly #blocks: Block[] = [];
  readonly #prices: Float64Array;
  readonly #direction: Float64Array;
  /** The share of Polyak's step. It grows with each clear gain on `#record`, and shrinks at every third setback. */
  #step = 0.3;
  #record = -Infinity;
  #setbacks = 0;
  /** Prices from shorter blocks are good already, and stay until the trees have caught up with them. */
  #waiting: boolean;

  /** `bestPrices`, as [t][i] for t = 0 … T, is where π starts, and where the best π is kept. */
  constructor(readonly instance: Instance, length: number, rho: number, readonly bestPrices: Float64Array) {
    const T = instance.periods.length;
    for (let t = 0; t < T; t += length) this.#blocks.push(new Block(instance, t, Math.min(t + length, T), rho));
    this.x = new Float64Array(T * instance.assets);
    this.#prices = bestPrices.slice();
    this.#direction = new Float64Array(bestPrices.length);
    this.#waiting = length > 1;
  }

  get leaves(): number {
    return this.#blocks.reduce((leaves, { tree }) => leaves + tree.size, 0);
  }

  /** Grows each block's tree for a while, then moves π. If `constrained`, only plans that keep the limit matter. */
  round(best: Incumbent, constrained: boolean, expired: () => boolean): void {
    let bound = 0, upper = 0, done = true;
    for (const block of this.#blocks) {
      block.setPrices(this.#prices);
      const { tree } = block, ceiling = constrained ? block.ceiling() : Infinity;
      const cutoff = Math.min(block.valueAt(best.point), ceiling);
      done = tree.grow(SOLVES, cutoff, expired) && done;
      this.x.set(tree.x, block.from * this.instance.assets);
      bound += tree.bound > ceiling ? Infinity : tree.bound;
      upper += cutoff;
    }
    if (bound > this.bound) {
      this.bound = bound;
      this.bestPrices.set(this.#prices);
    }
    this.#waiting &&= !done;
    if (this.#waiting) return;
    if (bound - this.#record > 1e-3 * Math.abs(upper - bound)) {
      this.#record = bound;
      this.#setbacks = 0;
      this.#step = Math.min(1.1 * this.#step, 1.5);
    } else if (++this.#setbacks % 3 === 0) this.#step *= 0.7;
    this.settled = done && (this.#blocks.length === 1 || this.#step < 0.05);
    if (this.bound < upper) this.#movePrices(upper - this.bound);
  }

  /** Steps along a running mean of the supergradients. */
  #movePrices(gap: number): void {
    const { assets: n, costs, lambda1 } = this.instance, { x } = this, prices = this.#prices, d = this.#direction;
    const cuts = this.#blocks.slice(1).flatMap(({ from }) => Array.from(costs, (_, i) => from * n + i));
    let squares = 0;
    for (const k of cuts) {
      d[k] += 0.7 * (x[k] - x[k - n] - d[k]);
      if (Math.sign(d[k]) * prices[k] < lambda1 * costs[k % n]) squares += d[k] * d[k];
    }
    if (squares < 1e-20) return;
    for (const k of cuts) {
      const most = lambda1 * costs[k % n];
      prices[k] = Math.max(-most, Math.min(most, prices[k] + this.#step * gap / squares * d[k]));
    }
  }
}
