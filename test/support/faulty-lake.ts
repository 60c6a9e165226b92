import { Readable } from "node:stream";
import { setImmediate as tick } from "node:timers/promises";
import { sourceOf } from "../../lib/bytes.ts";
import { DEFAULT_SETTINGS, type ExecutionStatus, type Lake, type Partition } from "../../lib/lake/lake.ts";
import { getRequired } from "../../lib/lake/objects.ts";
import type { Table } from "../../lib/lake/table.ts";
import { Random } from "../../lib/ml/random.ts";
import { readBatches } from "../../lib/parquet/reader.ts";
import type { JobTask } from "../../lib/pipeline/jobs/job.ts";
import { observeJob } from "../../lib/pipeline/jobs/observe.ts";
import { recordFailure } from "../../lib/pipeline/jobs/record-failure.ts";
import { runsOf } from "../../lib/pipeline/jobs/runs.ts";
import { resubmit, submitJob, submitUpload } from "../../lib/pipeline/jobs/submit.ts";
import { toMetadata } from "../../lib/pipeline/options.ts";
import { type Invoke, invokeInThisThread } from "../../lib/runner/handlers.ts";
import { interpret } from "../../lib/runner/interpreter.ts";
import { MemoryLanding } from "./memory-landing.ts";
import { memoryBuckets } from "./memory-store.ts";

/**
 * A lake in memory with a catalog that, like Glue, is written table by table. Every call that a task makes to a store or
 * the catalog may fail before it acts, fail after it has acted, or stall. A task may time out and go on running, or be
 * invoked a second time later.
 */
export function faultyLake(seed: number) {
  const random = new Random(seed);
  const partitions = new Map<string, Partition[]>();
  const statuses = new Map<string, ExecutionStatus>();
  const executions: Promise<unknown>[] = [];
  const stragglers: Promise<unknown>[] = [];
  const settings = { keepDays: DEFAULT_SETTINGS.keepDays };
  const faults = { rate: 0, injected: new Set<string>() };

  function strikes(fault: string, weight = 1) {
    const struck = random.next() < faults.rate * weight;
    if (struck) faults.injected.add(fault);
    return struck;
  }

  async function stall(mostTicks: number) {
    for (let left = random.below(mostTicks); left > 0; left--) await tick();
  }

  function unreliable<T extends object>(target: T): T {
    return new Proxy(target, {
      get(_, name: string) {
        if (!(name in target)) return undefined;
        const method = (target[name as keyof T] as (...args: unknown[]) => unknown).bind(target);
        if (target instanceof MemoryLanding && name === "open") return (upload: unknown) => sliced(method(upload));
        return async (...args: unknown[]) => {
          await stall(strikes("stall") ? 400 : 2);
          if (strikes(`${name} fails`)) throw new Error(`${name} failed`);
          const answer = await method(...args);
          if (strikes(`${name} loses its answer`)) throw new Error(`the answer of ${name} was lost`);
          return name === "open" && answer ? sliced(answer) : answer;
        };
      },
    });
  }

  function sliced(source: unknown) {
    const { size, read } = source as ReturnType<typeof sourceOf>;
    return { size, read: unreliable({ read }).read };
  }

  const lake: Lake = {
    landing: new MemoryLanding(),
    buckets: memoryBuckets(),
    catalog: { setPartitions: async (table, given) => void partitions.set(table.name, given) },
    sql: { query: async () => ({ columns: [], types: [], pages: Readable.from([]) }) },
    settings: async () => ({ ...DEFAULT_SETTINGS, graceSeconds: 0, ...settings }),
    executions: {
      status: async (name) => statuses.get(name),
      async start(name, input) {
        statuses.set(name, { state: "running" });
        const ended = interpret(input, { invoke, concurrency: 3, waitMs: 1, retryMs: 0 });
        executions.push(ended.then((status) => statuses.set(name, status)).then(() => recordFailure(lake, name)));
      },
    },
  };

  const { cleaned, trusted, models } = lake.buckets;
  const unreliableLake: Lake = {
    ...lake,
    landing: unreliable(lake.landing),
    buckets: { cleaned: unreliable(cleaned), trusted: unreliable(trusted), models: unreliable(models) },
    catalog: unreliable(lake.catalog),
  };
  const invokeOnce = invokeInThisThread(unreliableLake);

  const invoke: Invoke = async (task, event) => {
    const straggle = (delay: number) =>
      stragglers.push(
        stall(delay)
          .then(() => invokeOnce(task, event))
          .catch(() => {}),
      );
    if (strikes(`${task} is repeated`, 8)) straggle(300);
    if (!strikes(`${task} times out`, 8)) return invokeOnce(task, event);
    straggle(2);
    await stall(10);
    throw Object.assign(new Error("Task timed out"), { name: "Sandbox.Timedout" });
  };

  async function ended({ id }: { id: string }) {
    await Promise.all(executions);
    return runsOf(await observeJob(lake, id))[0];
  }

  return {
    lake,
    faults,
    settings,
    /** Calls a command until it gets through. Its calls fail as a task's do. */
    async persist<T>(command: (lake: Lake) => Promise<T>, afterFailure: () => Promise<void>): Promise<T> {
      for (let attempt = 1; ; attempt++) {
        const { rate } = faults;
        // A rebuild reads every job's record, and at a fixed rate would hardly ever get through on an old lake.
        faults.rate = rate / (attempt + 1);
        const outcome = await Promise.allSettled([command(unreliableLake)]);
        faults.rate = rate;
        if (outcome[0].status === "fulfilled") return outcome[0].value;
        if (!/ failed$| was lost$/.test(outcome[0].reason.message)) throw outcome[0].reason;
        faults.injected.add("a command is interrupted");
        await afterFailure();
      }
    },
    submit: async (task: Omit<JobTask, "id">) => ended(await submitJob(lake, task)),
    run: async (name: string, content: string, rangeBytes: number, studies: string[] = []) => {
      const upload = await lake.landing.put(
        name,
        Readable.from([Buffer.from(content)]),
        toMetadata({ rangeBytes, studies }),
      );
      return ended(await submitUpload(lake, upload));
    },
    retry: async (id: string) => ended(await resubmit(lake, id)),
    async quiet() {
      await Promise.all(stragglers);
    },
    /** A table's rows as the catalog shows them. */
    async rowsOf(table: Table) {
      const store = lake.buckets[table.zone];
      const names = Object.keys(table.columns);
      const rows: string[] = [];
      for (const { folder } of partitions.get(table.name) ?? []) {
        for (const key of await store.list(folder)) {
          for await (const batch of readBatches(sourceOf(await getRequired(store, key)), table.columns, names)) {
            rows.push(...batch[names[0]].map((_, row) => names.map((name) => textOf(batch[name][row])).join("|")));
          }
        }
      }
      return rows;
    },
  };
}

function textOf(value: unknown) {
  return value instanceof Uint8Array ? Buffer.from(value).toString("hex") : String(value);
}
