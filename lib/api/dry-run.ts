import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Staging } from "../lake/local/files.ts";
import { isAlive, THIS_PROCESS } from "../lake/local/process.ts";
import { emptyManifest, type PublishedSource, readManifest, updateManifest } from "../lake/manifest.ts";
import { filledShares } from "../pipeline/publish/describe.ts";
import { createLaptop } from "../runner/laptop.ts";
import type { Call } from "./calls.ts";
import { defaultWorkers } from "./location.ts";

const PREFIX = "songlake-dry-run";

/**
 * Does some work on a lake in a temporary folder, and deletes it. That lake starts with a copy of the real one's
 * manifest, so its steps find what a source would replace or clash with.
 */
export async function onTemporaryLake<Result>(call: Call, work: (call: Call) => Promise<Result>): Promise<Result> {
  const { buckets } = call.lake;
  const { strict } = await call.lake.settings();
  const sources: PublishedSource[] = [];
  for (const source of (await readManifest(buckets)).sources) {
    // With no fingerprint to match, a file is read even if the lake has it already.
    sources.push({ ...source, fingerprint: "", filled: source.filled ?? (await filledShares(buckets, source)) });
  }
  // Another user's folder cannot be deleted, and need not be.
  await new Staging(tmpdir()).sweep(isLeftOver).catch(() => {});
  const folder = await mkdtemp(join(tmpdir(), `${PREFIX}_${THIS_PROCESS}_`));
  const threads = call.laptop?.threads ?? defaultWorkers();
  const laptop = createLaptop({ folder, threads }, { skipped: ["summarise", "report"] });
  try {
    await updateManifest(laptop.lake.buckets, async () => ({ ...emptyManifest(), sources, settings: { strict } }));
    return await work({ ...call, lake: laptop.lake, laptop });
  } finally {
    await laptop.close();
    await rm(folder, { recursive: true, force: true });
  }
}

/** A dry run that was killed leaves a copy of its files. */
function isLeftOver(name: string): boolean {
  const [prefix, owner = ""] = name.split("_");
  return prefix === PREFIX && !isAlive(owner);
}
