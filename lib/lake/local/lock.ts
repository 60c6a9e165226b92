import { mkdir, readdir, rename, rm, rmdir, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { hasCode } from "../../errors.ts";
import { ifPresent, type Staging } from "./files.ts";
import { isAlive } from "./process.ts";

const PATIENCE_MS = 60_000;
const TAKEN = ["ENOTEMPTY", "EEXIST", "EPERM"];

/**
 * A lock between processes that survives its holder being killed. It is a folder with one file, named after the
 * holder. Breaking it deletes that very file, so two processes that both find a dead holder cannot break each other's
 * new lock.
 */
export async function withLock<T>(lock: string, staging: Staging, work: () => Promise<T>): Promise<T> {
  const claim = await staging.newPath();
  const holder = basename(claim);
  try {
    await mkdir(dirname(lock), { recursive: true });
    await mkdir(claim);
    await writeFile(join(claim, holder), "");
    await acquire(lock, claim);
    return await work();
  } finally {
    await release(lock, holder);
    await rm(claim, { recursive: true, force: true });
  }
}

/** Releases those of a folder's locks whose holders `isLeftOver` names. */
export async function breakLocks(folder: string, isLeftOver: (holder: string) => boolean): Promise<void> {
  for (const name of (await ifPresent(readdir(folder))) ?? []) {
    const [holder] = (await ifPresent(readdir(join(folder, name)))) ?? [];
    if (holder && isLeftOver(holder)) await release(join(folder, name), holder);
  }
}

async function acquire(lock: string, claim: string): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(1 + 4 * Math.random())) {
    try {
      return await rename(claim, lock);
    } catch (error) {
      if (!hasCode(error, ...TAKEN)) throw error;
    }
    const [holder] = (await ifPresent(readdir(lock))) ?? [];
    if (!holder || !isAlive(holder.split("_")[0])) await release(lock, holder);
  }
  throw new Error(`Another process has held ${lock} for a minute.`);
}

async function release(lock: string, holder: string | undefined): Promise<void> {
  if (holder) await rm(join(lock, holder), { force: true });
  try {
    await rmdir(lock);
  } catch (error) {
    if (!hasCode(error, "ENOENT", ...TAKEN)) throw error;
  }
}
