import assert from "node:assert/strict";
import * as Plot from "@observablehq/plot";
import { DOMParser } from "linkedom";
import { figure } from "../../lib/report/svg.ts";
import { stroke, STYLES } from "../../lib/report/theme.ts";

const panel = { title: "Left", marks: [Plot.lineY([1, 3, 2], stroke("bdca"))] };
const parse = (svg: string) => new DOMParser().parseFromString(svg, "image/svg+xml");
const texts = (svg: string) => [...parse(svg).querySelectorAll("text")].map((node) => node.textContent);
const height = (svg: string) => Number(parse(svg).documentElement.getAttribute("height"));

Deno.test("a figure is one SVG with its title, legend, panels and note on a white ground", () => {
  const svg = figure({ title: "Wealth", note: "Synthetic.", legend: [STYLES.bdca], panels: [panel, panel] });
  assert.equal(svg.match(/<svg/g)?.length, 1);
  for (const words of ["Wealth", "BDCA", "Left", "Synthetic."]) assert.ok(texts(svg).includes(words), words);
  assert.equal(parse(svg).querySelector("rect").getAttribute("fill"), "white");
  assert.equal(svg.split(`stroke="${STYLES.bdca.color}"`).length - 1, 3);
});

Deno.test("further rows of panels, legend entries and words make a figure taller", () => {
  const plain = { title: "Title", panels: [panel, panel], legend: [STYLES.dca], note: "Note" };
  const base = height(figure(plain));
  assert.ok(height(figure({ ...plain, columns: 1 })) > base + 290);
  assert.ok(height(figure({ ...plain, legend: Array(20).fill(STYLES.dca) })) > base);
  assert.ok(height(figure({ ...plain, note: "word ".repeat(60) })) > base);
});

Deno.test("a ticker that looks like markup stays text everywhere in a figure", () => {
  const name = `<b>&"x"`;
  const bars = Plot.barY([{ name, y: 1 }], { x: "name", y: "y", ariaLabel: "name" });
  const svg = figure({
    title: name,
    note: name + "\u0007",
    legend: [{ label: name, color: "red" }],
    panels: [{ title: name, x: { label: null }, marks: [bars] }],
  });
  assert.ok(!svg.includes("<b>") && !svg.includes("\u0007"));
  assert.doesNotMatch(svg, /&(?!#\d+;)/);
  assert.equal(texts(svg).filter((words) => words.trim() === name).length, 5);
});

Deno.test("a panel that asks Plot for a legend is refused", () => {
  const marks = [Plot.dot([{ k: "a" }], { fill: "k" })];
  assert.throws(() => figure({ title: "T", panels: [{ color: { legend: true }, marks }] }), /give it to the figure/);
});
