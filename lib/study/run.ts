import type { Prices } from "../market/prices.ts";
import { digest, type Job, jobKey, type Result, type Run, runJob, solvesIn } from "./job.ts";
import { Pool } from "./pool.ts";
import { loadResult, saveResult } from "./store.ts";

/** Does the jobs, which are given by key, somewhere and in any order, and awaits `finish` on each result. */
export type Executor = (
  jobs: ReadonlyMap<string, Job>,
  finish: (key: string, result: Result) => Promise<void>,
) => Promise<void>;

/** Where jobs run, and where their results are kept. None of it changes a result. */
export interface RunOptions {
  /** The number of Web Workers. Default: one per core. With 0 the jobs run on this thread. */
  workers?: number;
  /** Runs the jobs in place of the workers. */
  executor?: Executor;
  /** The folder of the run store. Default: none. */
  store?: string;
  /** Counts the solves that are not in the store. */
  onProgress?: (done: number, total: number) => void;
  onWarning?: (message: string) => void;
}

function onWorkers(workers: number): Executor {
  return async (jobs, finish) => {
    const pool = new Pool();
    const waiting = jobs.entries();
    const lane = async () => {
      for (const [key, job] of waiting) await finish(key, workers > 0 ? await pool.run(job) : runJob(job));
    };
    try {
      await Promise.all(Array.from({ length: Math.max(1, workers) }, lane));
    } finally {
      pool.close();
    }
  };
}

/** The jobs with their results, in the order given. What the store holds is not done again. */
export async function runJobs(jobs: readonly Job[], options: RunOptions = {}): Promise<Run[]> {
  const { workers = navigator.hardwareConcurrency, executor = onWorkers(workers), store, onProgress } = options;
  const digests = new Map([...new Set(jobs.map((job) => job.prices))].map((prices) => [prices, digest(prices)]));
  const keys = jobs.map((job) => jobKey(job, (prices: Prices) => digests.get(prices)!));
  const results = new Map<string, Result>();
  const pending = new Map<string, Job>();
  for (const [index, key] of keys.entries()) {
    const result = store === undefined ? undefined : await loadResult(store, key, options.onWarning);
    if (result) results.set(key, result);
    else pending.set(key, jobs[index]);
  }

  const total = [...pending.values()].reduce((sum, job) => sum + solvesIn(job), 0);
  let done = 0;
  if (total > 0) onProgress?.(done, total);
  await executor(pending, async (key, result) => {
    if (store !== undefined) await saveResult(store, key, result);
    results.set(key, result);
    const solves = solvesIn(pending.get(key)!);
    if (solves > 0) onProgress?.(done += solves, total);
  });
  return jobs.map((job, index) => ({ ...job, result: results.get(keys[index]) }) as Run);
}
