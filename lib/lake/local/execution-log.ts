import { readDisposable, updateDocument, writeDocument } from "../documents.ts";
import type { ExecutionStatus } from "../lake.ts";
import { FolderStore } from "./folder-store.ts";
import { isAlive, THIS_PROCESS } from "./process.ts";

interface Entry {
  owner: string;
  status: ExecutionStatus;
}

/** What Step Functions would know of each execution, shared between the processes that use one lake. */
export class ExecutionLog {
  private readonly store: FolderStore;
  /** This process's own endings, which a full disk cannot lose. */
  private readonly ended = new Map<string, ExecutionStatus>();

  constructor(lakeFolder: string) {
    this.store = new FolderStore(lakeFolder, ".executions");
  }

  /** False if the name was used before. */
  async begin(name: string): Promise<boolean> {
    let isNew = false;
    await updateDocument<Entry>(
      this.store,
      name,
      (entry) => {
        isNew = !entry;
        return isNew ? { owner: THIS_PROCESS, status: { state: "running" } } : undefined;
      },
      { overDamage: true },
    );
    return isNew;
  }

  async end(name: string, status: ExecutionStatus): Promise<void> {
    this.ended.set(name, status);
    await writeDocument(this.store, name, { owner: THIS_PROCESS, status } satisfies Entry);
  }

  async status(name: string): Promise<ExecutionStatus | undefined> {
    const ended = this.ended.get(name);
    if (ended) return ended;
    const entry = await readDisposable<Entry>(this.store, name);
    if (entry?.status.state !== "running" || isAlive(entry.owner)) return entry?.status;
    return { state: "failed", cause: "The process that ran it ended before it had finished." };
  }
}
