import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { notebookNames, NOTEBOOKS, setUp } from "../../notebooks/tools/environment.ts";
import { hasPermissions } from "../support.ts";

const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];

/** The browser named by VARDC_BROWSER, or else Chromium or Chrome on the PATH. */
function findBrowser(): string | undefined {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
  return Deno.env.get("VARDC_BROWSER") ?? names.flatMap((name) => folders.map((f) => join(f, name))).find(existsSync);
}

/** The address that the server prints. The rest of its log is read and dropped. */
function addressIn(log: ReadableStream<Uint8Array>): { address: Promise<string>; drained: Promise<void> } {
  const { promise, resolve, reject } = Promise.withResolvers<string>();
  const drain = async () => {
    let text = "";
    for await (const chunk of log) {
      text += new TextDecoder().decode(chunk);
      const [address] = /http:\/\/127\.0\.0\.1:\d+\/\S*token=\w+(?=\s)/.exec(text) ?? [];
      if (address) resolve(address);
    }
    reject(new Error(`JupyterLab ended without an address:\n${text}`));
  };
  return { address: promise, drained: drain() };
}

const executablePath = hasPermissions ? findBrowser() : undefined;

Deno.test(
  "deno task lab opens the first notebook, which runs in the browser",
  { ignore: !executablePath },
  async () => {
    await setUp();
    const { chromium } = await import("playwright-core");
    const scratch = await Deno.makeTempDir();
    const server = new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", join(NOTEBOOKS, "tools", "lab.ts"), "--no-browser"],
      env: {
        JUPYTERLAB_SETTINGS_DIR: join(scratch, "settings"),
        JUPYTERLAB_WORKSPACES_DIR: join(scratch, "workspaces"),
      },
      stdout: "null",
      stderr: "piped",
    }).spawn();
    const { address, drained } = addressIn(server.stderr);
    try {
      await using browser = await chromium.launch({ executablePath, args: OFFLINE });
      // Tall enough for every cell to be drawn.
      const page = await browser.newPage({ viewport: { width: 1300, height: 12_000 } });
      page.setDefaultTimeout(120_000);
      // JupyterLab saves by itself every two minutes, and a test must leave the notebook as it is.
      await page.route(
        "**/api/contents/**",
        (route) => route.request().method() === "GET" ? route.continue() : route.abort(),
      );
      await page.goto(await address);
      await page.getByText("Deno | Idle").waitFor();
      assert.match(await page.title(), new RegExp(notebookNames()[0].slice(0, 8)));

      const readme = await page.request.get(new URL("/api/contents/README.md", page.url()).href);
      assert.ok(readme.ok(), "the notebooks link to pages outside their folder");

      const menu = async (name: string, item: string) => {
        await page.getByRole("menuitem", { name, exact: true }).click();
        await page.locator(".lm-Menu").getByText(item, { exact: true }).click();
      };
      const figures = page.locator(".jp-OutputArea img");
      await figures.first().waitFor(); // The saved figures show before anything is run.
      await menu("Edit", "Clear Outputs of All Cells");
      await figures.first().waitFor({ state: "detached" });
      await menu("Run", "Run All Cells");
      await page.locator(".jp-CodeCell .jp-InputPrompt").last().getByText(/\[\d+\]/).waitFor();

      const saved = await Deno.readTextFile(join(NOTEBOOKS, notebookNames()[0]));
      const widths = await figures.evaluateAll((images) => images.map((image) => image.naturalWidth));
      assert.deepEqual(widths, saved.match(/<img /g)?.map(() => 860));
      assert.equal(await page.locator(".jp-OutputArea table").count(), saved.match(/<table/g)?.length);
      assert.ok(await page.locator("mjx-container").count() > 20);
      assert.equal(await page.locator("mjx-merror, [data-mime-type='application/vnd.jupyter.stderr']").count(), 0);
    } finally {
      server.kill();
      await Promise.all([server.status, drained]);
      await Deno.remove(scratch, { recursive: true });
    }
  },
);
