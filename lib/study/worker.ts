/**
 * The Web Worker that does jobs. It is exported only so that a package includes it.
 *
 * @module
 */
import { InputError } from "../input_error.ts";
import { type Job, runJob } from "./job.ts";

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;

scope.onmessage = ({ data }: MessageEvent<Job>) => {
  try {
    scope.postMessage({ result: runJob(data) });
  } catch (error) {
    scope.postMessage({ error: (error as Error).message, badInput: error instanceof InputError });
  }
};
