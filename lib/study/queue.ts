import { setTimeout as sleep } from "node:timers/promises";
import { Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import { InputError } from "../input_error.ts";
import { type Job, jobKey, type Result } from "./job.ts";
import { Pool } from "./pool.ts";
import type { Executor } from "./run.ts";

const QUEUE = "vardc";

/** Each job carries its prices, so only so many wait in Redis at a time. */
const BACKLOG = 32;

const CONNECT_MS = 3000;
const POLL_MS = 100;
const PATIENCE_MS = 5000;

/** A server's address without its user and password: all that a message may show of a URL. */
export function redisAddress(url: string): string {
  const parsed = URL.parse(url);
  const encoded = !/#|%(?![\da-f]{2})/i.test(url);
  if (parsed?.hostname && /^rediss?:$/.test(parsed.protocol) && /^(\/\d*)?$/.test(parsed.pathname) && encoded) {
    return `${parsed.hostname}:${parsed.port || 6379}`;
  }
  throw new InputError(
    "The Redis URL must look like redis://HOST:PORT or rediss://USER:PASSWORD@HOST:PORT/DB, " +
      "with any special character in the password percent-encoded.",
  );
}

/** A working connection, or a quick error. Once made, it is made again after a break only if `reconnect` is set. */
async function connect(url: string, reconnect: boolean): Promise<Redis> {
  const address = redisAddress(url);
  let [ready, reason] = [false, "no answer"];
  const retryStrategy = () => ready && reconnect ? 1000 : null;
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null, retryStrategy });
  const explain = ({ code, message }: Error & { code?: string }) => {
    if (/WRONGPASS|NOAUTH/.test(message)) reason = "the password is wrong or missing";
    else if (/DB index/.test(message)) reason = "there is no such database";
    else if (code) reason = { ECONNREFUSED: "nothing listens there", ENOTFOUND: "there is no such host" }[code] ?? code;
  };
  redis.on("error", explain);
  const attempt = redis.connect().then(() => redis.select(redis.options.db ?? 0)).then(() => ready = true, explain);
  await Promise.race([attempt, sleep(CONNECT_MS, undefined, { ref: false })]);
  if (ready) return redis;
  redis.disconnect();
  throw new InputError(`Cannot use Redis at ${address}: ${reason}.`);
}

/**
 * Has the jobs done by `serve`, on any machines that reach the same Redis. A job's id is its key, and whatever is
 * still wanted and not in the queue is added, so a run that starts again, or runs twice at once, loses nothing.
 */
export function onRedis(url: string, onWarning?: (message: string) => void): Executor {
  return async (jobs, finish) => {
    const connection = await connect(url, false);
    // An event repeats its job's result, so few are kept.
    const queue = new Queue<Job, Result>(QUEUE, { connection, streams: { events: { maxLen: 10 } } });
    queue.on("error", () => {});
    const wanted = new Map(jobs);
    let warnAt = performance.now() + PATIENCE_MS;
    try {
      while (wanted.size > 0) {
        const [waiting, active, ended] = await Promise.all(
          ([["waiting"], ["active"], ["completed", "failed"]] as const).map((states) => queue.getRanges([...states])),
        );
        for (const key of ended.filter((key) => wanted.has(key))) {
          const job = await queue.getJob(key);
          if (job?.returnvalue) {
            await finish(key, job.returnvalue);
            wanted.delete(key);
          }
          await job?.remove();
          if (job && !job.returnvalue) throw new Error(`A job failed on a worker: ${job.failedReason}`);
        }
        const known = new Set([...waiting, ...active, ...ended]);
        const room = Math.max(0, BACKLOG - waiting.filter((key) => wanted.has(key)).length);
        const fresh = [...wanted].filter(([key]) => !known.has(key)).slice(0, room);
        await queue.addBulk(fresh.map(([jobId, data]) => ({ name: data.experiment, data, opts: { jobId } })));
        if (active.length > 0 || ended.length > 0) warnAt = performance.now() + PATIENCE_MS;
        if (performance.now() > warnAt) {
          onWarning?.(`No worker is taking jobs from ${redisAddress(url)}. Start one with: vardc worker --redis URL`);
          warnAt = Infinity;
        }
        await sleep(POLL_MS);
      }
    } catch (error) {
      if (connection.status === "ready") throw error;
      throw new Error(`The connection to Redis at ${redisAddress(url)} was lost. The same command carries on.`);
    } finally {
      connection.disconnect();
    }
  };
}

/** Options of `serve`. */
export interface ServeOptions {
  /** The number of jobs done at once. */
  workers: number;
  /** A job goes back in the queue when its worker has been silent this long. Default 15. */
  lockSeconds?: number;
  /** Told of each job that begins or ends, and of a break in the connection. */
  log?: (message: string) => void;
}

/** Takes jobs from the queue until the returned function is called. They run on Web Workers, so locks are renewed. */
export async function serve(url: string, options: ServeOptions): Promise<() => Promise<void>> {
  const { workers, lockSeconds = 15, log } = options;
  const connection = await connect(url, true);
  const pool = new Pool();
  const worker = new Worker<Job, Result>(QUEUE, ({ id, data }) => {
    if (jobKey(data) !== id) throw new Error("It runs another version of vardc than the command that sent the job.");
    return pool.run(data);
  }, {
    connection,
    concurrency: workers,
    lockDuration: lockSeconds * 1000,
    stalledInterval: 1000,
    maxStalledCount: 10,
  });
  worker.on("active", ({ id }) => log?.(`began ${id}`));
  worker.on("completed", ({ id }) => log?.(`finished ${id}`));
  worker.on("failed", (job, error) => log?.(`failed ${job?.id}: ${error.message}`));
  worker.on("error", () => {});
  const watch = () => connection.once("reconnecting", () => log?.(`lost Redis at ${redisAddress(url)}; trying again`));
  watch().on("ready", watch);
  return async () => {
    await worker.close(true);
    pool.close();
    connection.disconnect();
  };
}
