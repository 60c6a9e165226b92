import { EventEmitter, once } from "node:events";
import type { ExecutionInput, ExecutionStatus, Executions } from "../lake/lake.ts";
import { ExecutionLog } from "../lake/local/execution-log.ts";
import type { InterpreterOptions } from "./interpreter.ts";

export interface LocalExecutionOptions extends Omit<InterpreterOptions, "waitMs"> {
  /** What the rule on Step Functions' status events does on AWS. */
  onFailure(execution: string): Promise<unknown>;
}

/** The more executions wait for one training, the less often each asks, so that they leave the workers to it. */
const WAIT_MS_PER_EXECUTION = 40;

/** Step Functions on a laptop: an execution runs in this process, and other processes can see how it stands. */
export class LocalExecutions implements Executions {
  private readonly log: ExecutionLog;
  private readonly started: Promise<void>[] = [];
  private readonly events = new EventEmitter();

  constructor(
    lakeFolder: string,
    private readonly options: LocalExecutionOptions,
  ) {
    this.log = new ExecutionLog(lakeFolder);
  }

  async start(name: string, input: ExecutionInput): Promise<void> {
    const { interpret } = await import("./interpreter.ts");
    if (!(await this.log.begin(name))) return;
    const waitMs = WAIT_MS_PER_EXECUTION * (this.started.length + 1);
    this.started.push(interpret(input, { ...this.options, waitMs }).then((status) => this.end(name, status)));
  }

  status(name: string): Promise<ExecutionStatus | undefined> {
    return this.log.status(name);
  }

  /** Waits until one of this process's executions ends, or for so long. */
  async nextEnd(milliseconds: number): Promise<void> {
    // This timer keeps the process alive while it follows another process's execution.
    const timer = setTimeout(() => this.events.emit("end"), milliseconds);
    await once(this.events, "end");
    clearTimeout(timer);
  }

  async settled(): Promise<void> {
    await Promise.all(this.started);
  }

  /** With a full disk neither write may succeed. The log still knows the status, and whoever follows the job reads that. */
  private async end(name: string, status: ExecutionStatus): Promise<void> {
    await Promise.allSettled([this.log.end(name, status)]);
    if (status.state === "failed") await Promise.allSettled([this.options.onFailure(name)]);
    this.events.emit("end");
  }
}
