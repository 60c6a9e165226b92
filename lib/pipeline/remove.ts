import type { Lake } from "../lake/lake.ts";
import { allVersions, readManifest, touchUpload, updateManifest } from "../lake/manifest.ts";
import { syncCatalog, syncOwnTables } from "../lake/snapshot.ts";
import { isNamed, noSuchSource, spelledAsLanded } from "./source-names.ts";
import { SOURCE_TABLES } from "./tables.ts";

/**
 * Takes every version of a source, or of all the sources of an archive, out of the manifest. The removal stays on
 * record there until a job has finished it, so that it can be asked for again.
 */
export async function removeSource(lake: Lake, given: string): Promise<{ source: string; rows: number }> {
  const before = await readManifest(lake.buckets);
  const name = spelledAsLanded(before, given);
  const isRemoved = isNamed(name);
  const key = allVersions(before).find(isRemoved)?.uploadKey ?? name;
  const versions = await lake.landing.versions(key);
  const isKnown = allVersions(before).some(isRemoved) || before.removals.some(({ source }) => source === name);
  if (!isKnown && versions.length === 0) throw noSuchSource(name, before);
  // The upload goes first: a run that is still loading it then finds it gone, and does not bring the rows back.
  if (allVersions(before).every((source) => source.uploadKey !== key || isRemoved(source))) {
    for (const version of versions) await lake.landing.delete(key, version);
  }
  let rows = 0;
  await updateManifest(lake.buckets, async (manifest) => {
    const unfinished = manifest.removals.find(({ source }) => source === name);
    const removed = manifest.sources.filter(isRemoved);
    rows = removed.length > 0 ? removed.reduce((sum, source) => sum + source.rows.kept, 0) : (unfinished?.rows ?? 0);
    const names = new Set([
      ...(unfinished?.names ?? []),
      ...allVersions(manifest)
        .filter(isRemoved)
        .map(({ name }) => name),
    ]);
    const applied = manifest.uploads.find((upload) => upload.key === key)?.version;
    touchUpload(manifest, key, { version: applied ?? versions[0] ?? "" });
    return {
      ...manifest,
      sources: manifest.sources.filter((source) => !isRemoved(source)),
      earlier: manifest.earlier.filter(({ source }) => !isRemoved(source)),
      removals: [
        ...manifest.removals.filter((other) => other !== unfinished),
        { source: name, names: [...names], rows },
      ],
    };
  });
  await syncCatalog(lake, SOURCE_TABLES);
  await syncOwnTables(lake);
  return { source: name, rows };
}
