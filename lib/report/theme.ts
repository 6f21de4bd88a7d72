/** How a series is drawn and named. */
export interface Style {
  label: string;
  color: string;
  /** An SVG dash pattern, so that a line that lies on top of another does not hide it. */
  dash?: string;
}

/** Okabe and Ito's palette, which colour-blind readers can tell apart, and three greys. */
export const COLORS = {
  blue: "#0072b2",
  orange: "#e69f00",
  green: "#009e73",
  purple: "#cc79a7",
  sky: "#56b4e9",
  red: "#d55e00",
  ink: "#222222",
  grey: "#777777",
  pale: "#dddddd",
} as const;

/** Whatever has a colour of its own: the methods, the two benchmarks, the proved bound and the VaR limit. */
export type Series = "dca" | "bdca" | "ibdca" | "dca-swap" | "release" | "certify" | "bound" | "ew" | "bh" | "limit";

/** One colour and one name for each, in every table and figure. */
export const STYLES: Record<Series, Style> = {
  dca: { label: "DCA", color: COLORS.blue },
  bdca: { label: "BDCA", color: COLORS.orange, dash: "6 3" },
  ibdca: { label: "iBDCA", color: COLORS.green },
  "dca-swap": { label: "DCA, ties swapped", color: COLORS.sky },
  release: { label: "Release", color: COLORS.purple },
  certify: { label: "Certify", color: COLORS.ink },
  bound: { label: "Lower bound", color: COLORS.ink, dash: "2 3" },
  ew: { label: "Equal weight", color: COLORS.ink },
  bh: { label: "Buy and hold", color: COLORS.grey, dash: "4 3" },
  limit: { label: "Limit", color: COLORS.red, dash: "5 3" },
};

/** A series' colour and dash, as options of a Plot mark: `Plot.line(rows, { x, y, ...stroke("dca") })`. */
export function stroke(series: Series): { stroke: string; strokeDasharray?: string } {
  return { stroke: STYLES[series].color, strokeDasharray: STYLES[series].dash };
}
