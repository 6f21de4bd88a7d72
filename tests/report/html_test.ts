import assert from "node:assert/strict";
import { DOMParser } from "linkedom";
import { formatCell, htmlTable } from "../../lib/report/html.ts";

Deno.test("a ticker that looks like markup stays text in a table", () => {
  const name = "<b>=A1&</b>";
  const html = htmlTable({ title: name, note: name, columns: [name, "Weight"], rows: [[name, 0.25]] });
  const page = new DOMParser().parseFromString(html, "text/html");
  const texts = [...page.querySelectorAll("p, th, td")].map((node) => node.textContent);
  assert.deepEqual(texts, [name, name, "Weight", name, "0.2500", name]);
});

Deno.test("cells are short and readable", () => {
  const cells = [12, -0.0123456, 3.21e-9, true, null, NaN, "text"].map(formatCell);
  assert.deepEqual(cells, ["12", "−0.01235", "3.2e−9", "yes", "–", "–", "text"]);
});
