// `vardc worker`, but with a lock of two seconds, so that a test need not wait long for a killed worker's job.
import { serve } from "../../lib/study/queue.ts";

await serve(Deno.args[0], { workers: 1, lockSeconds: 2, log: console.log });
