import { setMaxListeners } from "node:events";
import type { ExecutionInput, ExecutionStatus, Executions } from "../lake/lake.ts";
import { ExecutionLog } from "../lake/local/execution-log.ts";
import type { InterpreterOptions } from "./interpreter.ts";

export interface LocalExecutionOptions extends Omit<InterpreterOptions, "waitMs" | "signal"> {
  /** What the rule on Step Functions' status events does on AWS. */
  onFailure(execution: string): Promise<unknown>;
}

/** The more executions wait for one training, the less often each asks, so that they leave the workers to it. */
const WAIT_MS_PER_EXECUTION = 40;

/** Step Functions on a laptop: an execution runs in this process, and other processes can see how it stands. */
export class LocalExecutions implements Executions {
  private readonly log: ExecutionLog;
  private readonly started = new Map<string, { controller: AbortController; ending: Promise<void> }>();
  private running = 0;

  constructor(
    lakeFolder: string,
    private readonly options: LocalExecutionOptions,
  ) {
    this.log = new ExecutionLog(lakeFolder);
  }

  async start(name: string, input: ExecutionInput): Promise<void> {
    const { interpret } = await import("./interpreter.ts");
    if (!(await this.log.begin(name))) return;
    const controller = new AbortController();
    // Each task of a Map listens, and Node would warn of more than ten.
    setMaxListeners(0, controller.signal);
    this.running++;
    const waitMs = WAIT_MS_PER_EXECUTION * this.running;
    const status = interpret(input, { ...this.options, waitMs, signal: controller.signal });
    this.started.set(name, { controller, ending: status.then((ended) => this.end(name, ended)) });
  }

  status(name: string): Promise<ExecutionStatus | undefined> {
    return this.log.status(name);
  }

  /** Resolves when the execution has ended and its failure, if any, is recorded. Undefined unless it was started here. */
  ending(name: string): Promise<void> | undefined {
    return this.started.get(name)?.ending;
  }

  /** Fails an execution that was started here, and waits for its tasks to end. */
  async stop(name: string): Promise<void> {
    this.started.get(name)?.controller.abort();
    await this.ending(name);
  }

  async settled(): Promise<void> {
    await Promise.all([...this.started.values()].map(({ ending }) => ending));
  }

  /** Waits for the executions. A Map that failed may have left tasks running, and those are stopped. */
  async close(): Promise<void> {
    await this.settled();
    for (const { controller } of this.started.values()) controller.abort();
  }

  /** With a full disk neither write may succeed. The log still knows the status, and whoever follows the job reads that. */
  private async end(name: string, status: ExecutionStatus): Promise<void> {
    this.running--;
    await Promise.allSettled([this.log.end(name, status)]);
    if (status.state === "failed") await Promise.allSettled([this.options.onFailure(name)]);
  }
}
