import { get, getInt, pair, plus, set, setInt, setPair, total } from "./arrays.ts";

/**
 * losses[j] = −(row rows[j] of `table`)·x, over the pairs of weights that are not both zero, four rows at a time.
 * `scratch` holds 2n + 4 doubles, and a finite number follows the table.
 */
export function price(table: usize, n: i32, rows: usize, count: i32, x: usize, losses: usize, scratch: usize): void {
  const places = scratch + ((n + 1) << 3);
  let held = 0;
  for (let i = 0; i < n; i += 2) {
    const first = get(x, i), second = i + 1 < n ? get(x, i + 1) : 0;
    setPair(scratch, 2 * held, f64x2(-first, -second));
    setInt(places, held, i << 3);
    held += abs(first) + abs(second) > 0 ? 1 : 0;
  }
  const bytes = n << 3;
  let j = 0;
  for (; j + 3 < count; j += 4) {
    const a = table + getInt(rows, j) * bytes, b = table + getInt(rows, j + 1) * bytes;
    const c = table + getInt(rows, j + 2) * bytes, d = table + getInt(rows, j + 3) * bytes;
    let sumA = f64x2.splat(0), sumB = sumA, sumC = sumA, sumD = sumA;
    for (let k = 0; k < held; k++) {
      const weights = pair(scratch, 2 * k), place = getInt(places, k);
      sumA = plus(sumA, weights, load<v128>(a + place));
      sumB = plus(sumB, weights, load<v128>(b + place));
      sumC = plus(sumC, weights, load<v128>(c + place));
      sumD = plus(sumD, weights, load<v128>(d + place));
    }
    set(losses, j, total(sumA));
    set(losses, j + 1, total(sumB));
    set(losses, j + 2, total(sumC));
    set(losses, j + 3, total(sumD));
  }
  for (; j < count; j++) {
    const row = table + getInt(rows, j) * bytes;
    let sum = f64x2.splat(0);
    for (let k = 0; k < held; k++) sum = plus(sum, pair(scratch, 2 * k), load<v128>(row + getInt(places, k)));
    set(losses, j, total(sum));
  }
}

/** target += factor·source. */
export function addScaled(target: usize, source: usize, factor: f64, n: i32): void {
  const factors = f64x2.splat(factor);
  for (let i = 0; i + 1 < n; i += 2) setPair(target, i, plus(pair(target, i), factors, pair(source, i)));
  if (n & 1) set(target, n - 1, get(target, n - 1) + factor * get(source, n - 1));
}

/** Sets bytes to zero. */
export function clear(address: usize, bytes: i32): void {
  memory.fill(address, 0, bytes);
}
