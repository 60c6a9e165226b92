import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const made: string[] = [];

export function removeTemporaryFolders() {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true });
}

/** An empty folder that is deleted after the file's tests. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "songlake-"));
  made.push(folder);
  return folder;
}
