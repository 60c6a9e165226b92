import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { hasCode } from "../../errors.ts";
import { ifPresentSync, type Staging } from "./files.ts";
import { isAlive } from "./process.ts";

const PATIENCE_MS = 60_000;
const TAKEN = ["ENOTEMPTY", "EEXIST", "EPERM"];

/**
 * A lock between processes that survives its holder being killed. It is a folder with one file, named after the
 * holder. Breaking it deletes that very file, so two processes that both find a dead holder cannot break each other's
 * new lock.
 */
export async function withLock<T>(lock: string, staging: Staging, work: () => T): Promise<T> {
  const claim = staging.newPath();
  const holder = basename(claim);
  try {
    mkdirSync(dirname(lock), { recursive: true });
    mkdirSync(claim);
    writeFileSync(join(claim, holder), "");
    await acquire(lock, claim);
    return work();
  } finally {
    release(lock, holder);
    rmSync(claim, { recursive: true, force: true });
  }
}

/** Releases those of a folder's locks whose holders `isLeftOver` names. */
export function breakLocks(folder: string, isLeftOver: (holder: string) => boolean): void {
  for (const name of ifPresentSync(() => readdirSync(folder)) ?? []) {
    const [holder] = ifPresentSync(() => readdirSync(join(folder, name))) ?? [];
    if (holder && isLeftOver(holder)) release(join(folder, name), holder);
  }
}

async function acquire(lock: string, claim: string): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(1 + 4 * Math.random())) {
    try {
      return renameSync(claim, lock);
    } catch (error) {
      if (!hasCode(error, ...TAKEN)) throw error;
    }
    const [holder] = ifPresentSync(() => readdirSync(lock)) ?? [];
    if (!holder || !isAlive(holder.split("_")[0])) release(lock, holder);
  }
  throw new Error(`Another process has held ${lock} for a minute.`);
}

function release(lock: string, holder: string | undefined): void {
  if (holder) rmSync(join(lock, holder), { force: true });
  try {
    rmdirSync(lock);
  } catch (error) {
    if (!hasCode(error, "ENOENT", ...TAKEN)) throw error;
  }
}
