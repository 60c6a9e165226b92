import { Readable } from "node:stream";
import { createClient } from "../../lib/api/client.ts";
import { RunError } from "../../lib/api/errors.ts";
import type { Run } from "../../lib/api/types.ts";
import type { Lake, LakeSettings } from "../../lib/lake/lake.ts";
import { observeJob } from "../../lib/pipeline/jobs/observe.ts";
import { type RunOptions, toMetadata } from "../../lib/pipeline/options.ts";
import { type Invoke, invokeInThisThread } from "../../lib/runner/handlers.ts";
import { createLaptop } from "../../lib/runner/laptop.ts";
import type { AbortableInvoke } from "../../lib/runner/pool.ts";
import { storedModel } from "../../lib/studies/model-store.ts";
import { temporaryFolder } from "./folders.ts";

interface Setup {
  /** A lake that exists already. */
  folder?: string;
  settings?: Partial<LakeSettings>;
  /** Stands between the state machine and the handlers, to watch or disturb them. */
  intercept?: (invoke: Invoke, lake: Lake) => AbortableInvoke;
}

/** The library on a lake in a temporary folder, with the real state machine and handlers in this thread. */
export function testLake({ folder = temporaryFolder(), settings, intercept = (invoke) => invoke }: Setup = {}) {
  const laptop = createLaptop(
    { folder, threads: 1 },
    { invoke: (...args) => invoke(...args), concurrency: 4, retryMs: 0 },
  );
  const lake: Lake = { ...laptop.lake, settings: async () => ({ ...(await laptop.lake.settings()), ...settings }) };
  const invoke = intercept(invokeInThisThread(lake), lake);
  const client = createClient({ lake, laptop, lakeFlag: "" });

  /** A test looks at a failed run as at any other, and only once every job has ended. */
  async function runsOf(call: Promise<{ runs: Run[] }>) {
    const { runs } = await call.catch((error) => (error instanceof RunError ? error : Promise.reject(error)));
    await laptop.executions.settled();
    return runs;
  }
  /** Trains nothing unless `options.studies` says so. */
  const runAll = (name: string, content: string | Uint8Array, options: RunOptions = {}) =>
    runsOf(client.run([{ name, content }], { studies: [], ...options }));

  return {
    folder,
    client,
    lake,
    /** Lands a file as another tool would, and starts no job. */
    land: (name: string, content: string | Uint8Array, options: RunOptions = {}) =>
      lake.landing.put(name, Readable.from([Buffer.from(content)]), toMetadata({ studies: [], ...options })),
    async ended({ id }: { id: string }) {
      await laptop.executions.settled();
      return observeJob(lake, id);
    },
    /** The runs of an archive's members. */
    runAll,
    run: async (...args: Parameters<typeof runAll>) => (await runAll(...args))[0],
    rebuild: (source?: string) => runsOf(client.rebuild(source)),
    retry: async (id: string) => (await runsOf(client.retry(id)))[0],
    query: (sql: string) => client.query(sql),
    /** Returns the model, or throws why there is none. */
    async train(study: string, set: Record<string, string> = {}) {
      return storedModel(lake.buckets, (await client.train(study, { set })).version);
    },
  };
}

/** Leaves out the analyses and the report, which take most of a small job's time. */
export function withoutReport(invoke: Invoke): Invoke {
  return async (task, event) => (task === "summarise" || task === "report" ? null : invoke(task, event));
}
