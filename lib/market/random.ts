// @ts-types="@types/seedrandom"
import seedrandom from "seedrandom";

/** A source of uniform numbers in [0, 1). */
export type Random = () => number;

/** The stream named by `key`. Equal keys give equal streams on every machine, and different keys independent ones. */
export function randomStream(...key: (string | number)[]): Random {
  return seedrandom(JSON.stringify(key));
}

/** A standard normal draw, by the Box–Muller transform. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** A Gamma(shape, 1) draw, by Marsaglia and Tsang's method; below shape 1, Gamma(a) = Gamma(a + 1) · U^(1/a). */
export function gamma(shape: number, random: Random): number {
  if (shape < 1) return gamma(shape + 1, random) * (1 - random()) ** (1 / shape);
  const d = shape - 1 / 3;
  while (true) {
    const z = normal(random);
    const v = (1 + z / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random()) < z * z / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}
