import type { Landing, Upload } from "../../lake/landing.ts";
import type { Manifest } from "../../lake/manifest.ts";

/**
 * Of two uploads to one key the later wins, whichever finishes first. The bucket's own order of versions decides, so
 * it does not matter in which order events arrive, or whether the CLI started the job without one.
 */
export async function isOutdated(landing: Landing, manifest: Manifest, upload: Upload): Promise<boolean> {
  const newestFirst = await landing.versions(upload.key);
  const position = newestFirst.indexOf(upload.version);
  const standing = manifest.uploads.find(({ key }) => key === upload.key)?.version;
  return position < 0 || (standing !== undefined && newestFirst.slice(0, position).includes(standing));
}

/** Records this upload as the current version of its key, and says so, unless a later one is or it was removed. */
export async function recordIfLatest(landing: Landing, manifest: Manifest, upload: Upload): Promise<boolean> {
  if (await isOutdated(landing, manifest, upload)) return false;
  const others = manifest.uploads.filter(({ key }) => key !== upload.key);
  manifest.uploads = [...others, { key: upload.key, version: upload.version, changedAt: Date.now() }];
  return true;
}
