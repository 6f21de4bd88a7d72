import { dataSetting, run, task } from "./command.ts";
import { notebookNames, python, setUp } from "./environment.ts";

/** Loopback only, and no requests for news, updates or extensions. */
const SETTINGS = [
  "--ServerApp.ip=127.0.0.1",
  "--LabApp.news_url=None",
  "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
  "--LabApp.extension_manager=readonly",
];

async function openLab({ data, port, browser }: { data?: string; port?: string; browser: boolean }): Promise<void> {
  const env = dataSetting(data);
  await setUp();
  // The whole project is served, so that the notebooks' links to the READMEs lead somewhere.
  const first = `/lab/tree/notebooks/${notebookNames()[0]}`;
  const args = ["-m", "jupyterlab", ...SETTINGS, "--ServerApp.root_dir=..", `--LabApp.default_url=${first}`];
  if (port) args.push(`--port=${port}`);
  if (!browser) args.push("--no-browser");
  if (Deno.uid() === 0) args.push("--allow-root");
  const server = python(args, { env, stdin: "null" }).spawn();
  // Ctrl-C reaches the server too, which shuts its kernels down. Wait for that.
  Deno.addSignalListener("SIGINT", () => {});
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", () => server.kill());
  Deno.exit((await server.status).code);
}

await run(
  task("lab", "Opens the notebooks in JupyterLab, which it first installs in .venv/lab.")
    .option("--port <number>", "the port to listen on (default: 8888, or the next that is free)")
    .option("--no-browser", "print the address, and open no browser")
    .action(openLab),
);
