import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { studyJobs } from "../../lib/study/study.ts";
import { hasPermissions } from "../support.ts";
import { launch, script, tablesIn, tinyDatasets, vardc, withPrices } from "./fixtures.ts";

const ignore = !hasPermissions || spawnSync("redis-server", ["--version"]).status !== 0;
const PASSWORD = "s3cret";
const REPRODUCE = "reproduce --data . --replications 1";

const listen = () => Deno.listen({ hostname: "127.0.0.1", port: 0 });
const urlOf = (port: number, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;

function freePort() {
  using listener = listen();
  return listener.addr.port;
}

async function startRedis(folder: string) {
  const port = freePort();
  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--requirepass", PASSWORD, "--save", ""];
  const server = launch("redis-server", args, folder);
  await server.until(/Ready to accept connections/);
  return { ...server, port, url: urlOf(port) };
}

Deno.test(
  { name: "a run over Redis, with a worker killed in mid-job, gives a local run's tables", ignore },
  () =>
    withPrices(async (folder) => {
      await using redis = await startRedis(folder);
      await using run = vardc(`${REPRODUCE} --redis ${redis.url}`, folder);
      await using victim = script("tests/study/brief_lock_worker.ts", [redis.url]);
      await victim.until(/began/);
      const { stdout } = await victim.kill();
      assert.doesNotMatch(stdout, /finished/);

      // This one works in a folder without the prices.
      Deno.mkdirSync(join(folder, "elsewhere"));
      await using heir = vardc(`worker --redis ${redis.url} --workers 2`, join(folder, "elsewhere"));
      await heir.until(new RegExp(stdout.trim().replace("began", "finished")));
      const [remote, log] = [await run.ended, await heir.kill()];
      assert.equal(remote.code, 0, remote.stderr);
      assert.ok(!JSON.stringify([remote, log]).includes(PASSWORD));
      await vardc(`${REPRODUCE} --out local`, folder).ended;
      assert.deepEqual(tablesIn(folder, "out"), tablesIn(folder, "local"));
    }, 12),
);

Deno.test(
  { name: "a run says when no worker comes, and ends with one message when Redis goes away", ignore },
  () =>
    withPrices(async (folder) => {
      await using redis = await startRedis(folder);
      await using run = vardc(`${REPRODUCE} --redis ${redis.url}`, folder);
      await run.until(/No worker is taking jobs from 127.0.0.1:\d+\./);
      await redis.kill();
      const { code, stderr } = await run.ended;
      assert.equal(code, 1);
      assert.match(
        stderr,
        /\nvardc: The connection to Redis at 127.0.0.1:\d+ was lost\. The same command carries on\.\n$/,
      );
    }),
);

Deno.test({ name: "a worker of another version refuses the job", ignore }, () =>
  withPrices(async (folder) => {
    const { onRedis } = await import("../../lib/study/queue.ts"); // BullMQ cannot load without permissions.
    await using redis = await startRedis(folder);
    await using _worker = vardc(`worker --redis ${redis.url}`);
    const jobs = new Map([["matched-of-another-revision", studyJobs(tinyDatasets())[0]]]);
    await assert.rejects(onRedis(redis.url)(jobs, () => assert.fail("no result")), /another version of vardc/);
  }));

Deno.test(
  { name: "a Redis that cannot be used is one clear error, without the password", ignore },
  () =>
    withPrices(async (folder) => {
      await using redis = await startRedis(folder);
      using silent = listen();
      const cases: [string, RegExp][] = [
        [`${REPRODUCE} --redis ${urlOf(freePort())}`, /at 127.0.0.1:\d+: nothing listens there/],
        [`worker --redis ${urlOf(silent.addr.port)}`, /no answer/],
        [`worker --redis ${urlOf(redis.port, `${PASSWORD}x`)}`, /the password is wrong or missing/],
        [`worker --redis redis://127.0.0.1:${redis.port}`, /the password is wrong or missing/],
        [`worker --redis ${redis.url}/99`, /no such database/],
        [`worker --redis ${urlOf(redis.port, `${PASSWORD}%`)}`, /percent-encoded/],
        [`worker --redis ${urlOf(redis.port, `${PASSWORD}#`)}`, /percent-encoded/],
        [`worker --redis ${PASSWORD}@127.0.0.1:${redis.port}`, /must look like/],
      ];
      await Promise.all(cases.map(async ([line, message]) => {
        const { code, stderr } = await vardc(line, folder).ended;
        assert.match(stderr.replace(/^note: .*\n/gm, ""), new RegExp(`^vardc: .*${message.source}.*\n$`));
        assert.ok(code === 2 && !stderr.includes(PASSWORD), stderr);
      }));
    }),
);
