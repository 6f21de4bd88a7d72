/** A number with so many decimals and a true minus sign. */
export function fixed(value: number, digits: number = 2): string {
  return Number(value.toFixed(digits)).toFixed(digits).replace("-", "−");
}

/** A fraction as a percentage: 0.0215 is "2.15%". */
export function percent(value: number, digits: number = 2): string {
  return `${fixed(100 * value, digits)}%`;
}

/** A portfolio, as "(20%, 30%, 50%)". */
export function mix(weights: readonly number[], digits: number = 0): string {
  return `(${weights.map((weight) => percent(weight, digits)).join(", ")})`;
}

/** `count` evenly spaced numbers, both ends included. */
export function evenly(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => from + (to - from) * k / (count - 1));
}

/** The arithmetic mean. Of truth values, the share that is true. */
export function mean(values: readonly (number | boolean)[]): number {
  return values.reduce((sum: number, value) => sum + Number(value), 0) / values.length;
}

/** The first item with the least score. */
export function least<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.indexOf(scores.reduce((a, b) => Math.min(a, b)))];
}

/** The first item with the greatest score. */
export function greatest<T>(items: readonly T[], score: (item: T) => number): T {
  return least(items, (item) => -score(item));
}

/** Whether two numbers are equal but for rounding. */
export function near(a: number, b: number, tolerance: number = 1e-12): boolean {
  return Math.abs(a - b) <= tolerance;
}

/** The middle value; of an even number, the upper of the two. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The least and the greatest of some values, as "1.2 to 3.4"; or one value, if both are written alike. */
export function range(values: readonly number[], write: typeof fixed, digits: number): string {
  return [...new Set([Math.min(...values), Math.max(...values)].map((value) => write(value, digits)))].join(" to ");
}
