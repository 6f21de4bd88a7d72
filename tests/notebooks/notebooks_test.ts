import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { notebookNames, NOTEBOOKS, setUp } from "../../notebooks/tools/environment.ts";
import { execute, faults, type Notebook } from "../../notebooks/tools/notebook.ts";
import { hasPermissions } from "../support.ts";

const ignore = !hasPermissions;
const read = (name: string) => Deno.readTextFileSync(join(NOTEBOOKS, name));

/** A notebook's code cells as one module, which may stand in any folder. */
function codeOf(name: string): string {
  const { cells }: Notebook = JSON.parse(read(name));
  return cells.filter(({ cell_type }) => cell_type === "code").map(({ source }) => source.join("") + "\n").join("\n");
}

async function deno(...args: string[]) {
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" } }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
}

Deno.test("the eight notebooks are saved with all their outputs", { ignore }, () => {
  assert.equal(notebookNames().length, 8);
  for (const name of notebookNames()) {
    const text = read(name);
    assert.deepEqual(faults(text), [], name);
    assert.ok(text.includes("<img ") && text.includes("<table"), `${name} lacks a figure or a table`);
    assert.doesNotMatch(text.replace(/base64,[\w+/]+/g, ""), /file:\/\/|TensorFlow|\[object |\bNaN\b/, name);
    assert.ok(!text.includes(NOTEBOOKS), `${name} shows where it was run`);
    for (const [, link] of text.matchAll(/\]\((?!http)([^)#\s]+\.(?:ipynb|md|ts))/g)) {
      Deno.statSync(join(NOTEBOOKS, link));
    }
  }
});

Deno.test("the cells of the notebooks pass the formatter, the linter and the type checker", { ignore }, async () => {
  const folder = await Deno.makeTempDir();
  const config = `--config=${join(NOTEBOOKS, "..", "deno.json")}`;
  const write = (edit: (code: string) => string) =>
    notebookNames().map((name) => {
      Deno.writeTextFileSync(join(folder, `${name}.ts`), edit(codeOf(name)));
      return join(folder, `${name}.ts`);
    });
  try {
    await deno("fmt", "--check", config, ...write((code) => code));
    await deno("lint", config, ...write((code) => code));
    const anchored = (code: string) => code.replaceAll('from ".', `from "${pathToFileURL(NOTEBOOKS)}.`);
    await deno("check", config, ...write(anchored));
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("every notebook runs on the Deno kernel, and loses no output", { ignore }, async (t) => {
  await setUp();
  for (const name of notebookNames()) {
    await t.step(name, async () => assert.deepEqual(faults(await execute(name)), []));
  }
});
