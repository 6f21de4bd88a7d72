import { InputError } from "../input_error.ts";
import type { Job, Result } from "./job.ts";

const WORKER = new URL(import.meta.url.endsWith(".ts") ? "./worker.ts" : "./worker.js", import.meta.url);

/** Web Workers that do jobs: as many as there are jobs under way at once. */
export class Pool {
  #all: Worker[] = [];
  #idle: Worker[] = [];
  #closed = false;

  /** Does the job on an idle worker, or on a new one. */
  run(job: Job): Promise<Result> {
    if (this.#closed) return Promise.reject(new Error("The workers have been stopped."));
    if (this.#idle.length === 0) {
      this.#all.push(new Worker(WORKER, { type: "module" }));
      this.#idle.push(this.#all.at(-1)!);
    }
    const worker = this.#idle.pop()!;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => {
        this.#idle.push(worker);
        if ("result" in data) resolve(data.result);
        else reject(new (data.badInput ? InputError : Error)(data.error));
      };
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error(`A worker failed: ${event.message}`));
      };
      worker.postMessage(job);
    });
  }

  /** Stops the workers, in the middle of a job if need be. */
  close(): void {
    this.#closed = true;
    for (const worker of this.#all) worker.terminate();
  }
}
