import { readFileSync } from "node:fs";
import { hasCode } from "../../errors.ts";

/** Names this process in locks and records. Where the system tells it, the start time guards against a reused id. */
export const THIS_PROCESS = `${process.pid}-${linuxStatus(process.pid)?.startTime ?? 0}`;

/** How the names of the files and locks of one of this process's threads start. */
export function threadPrefix(threadId: number): string {
  return `${THIS_PROCESS}_${threadId}_`;
}

export function isAlive(owner: string): boolean {
  const [id, startTime] = owner.split("-");
  const pid = Number(id);
  if (!(pid > 0)) return false;
  const status = linuxStatus(pid);
  if (status) return status.startTime === startTime && status.state !== "Z";
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return hasCode(error, "EPERM");
  }
}

function linuxStatus(pid: number): { state: string; startTime: string } | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return { state: fields[0], startTime: fields[19] };
  } catch {
    return undefined;
  }
}
