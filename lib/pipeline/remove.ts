import { InputError } from "../errors.ts";
import type { Lake } from "../lake/lake.ts";
import { type Manifest, type PublishedSource, readManifest, updateManifest } from "../lake/manifest.ts";
import { syncCatalog, syncOwnTables } from "../lake/snapshot.ts";
import { SOURCE_TABLES } from "./tables.ts";

const NAMES_SHOWN = 10;

/** Takes a source, or all the sources of an archive, out of the tables. */
export async function removeSource(lake: Lake, given: string): Promise<{ source: string; rows: number }> {
  const { sources } = await readManifest(lake.buckets);
  // A shell on macOS completes accents in another spelling than the one that was landed.
  const name = sources.some((source) => source.name === given || source.uploadKey === given)
    ? given
    : given.normalize("NFC");
  const isNamed = (source: PublishedSource): boolean => source.name === name || source.uploadKey === name;
  const removed = sources.filter(isNamed);
  const key = removed[0]?.uploadKey ?? name;
  const versions = await lake.landing.versions(key);
  if (removed.length === 0 && versions.length === 0) throw new InputError(noSuchSource(name, sources));
  // The upload goes first: a run that is still loading it then finds it gone, and does not bring the rows back.
  if (sources.every((source) => source.uploadKey !== key || isNamed(source))) {
    for (const version of versions) await lake.landing.delete(key, version);
  }
  await updateManifest(lake.buckets, async (manifest) => ({
    sources: manifest.sources.filter((source) => !isNamed(source)),
    uploads: withChange(manifest.uploads, key, versions[0] ?? ""),
  }));
  await syncCatalog(lake, SOURCE_TABLES);
  await syncOwnTables(lake);
  return { source: name, rows: removed.reduce((sum, { rows }) => sum + rows.kept, 0) };
}

/** The entry always changes, so that a run that is about to publish loses its conditional write and looks again. */
function withChange(uploads: Manifest["uploads"], key: string, newestVersion: string): Manifest["uploads"] {
  const version = uploads.find((upload) => upload.key === key)?.version ?? newestVersion;
  return [...uploads.filter((upload) => upload.key !== key), { key, version, changedAt: Date.now() }];
}

function noSuchSource(name: string, sources: PublishedSource[]): string {
  const names = sources.slice(0, NAMES_SHOWN).map((source) => `"${source.name}"`);
  if (sources.length > NAMES_SHOWN) names.push(`${sources.length - NAMES_SHOWN} more`);
  return `The lake has no source "${name}". ${names.length > 0 ? `It has ${names.join(", ")}.` : "It is empty."}`;
}
