import type { Landing, Upload } from "../../lake/landing.ts";
import { allVersions, type Manifest, touchUpload } from "../../lake/manifest.ts";
import type { Job } from "../jobs/job.ts";

/**
 * Of two uploads to one key the later wins, whichever finishes first. The bucket's own order of versions decides, so
 * it does not matter in which order events arrive, or whether the CLI started the job without one. A rebuild reads a
 * version that may be old, and stands as long as a run that it is to replace does.
 */
export async function isOutdated(
  landing: Landing,
  manifest: Manifest,
  upload: Upload,
  rebuilds?: Job["rebuilds"],
): Promise<boolean> {
  const newestFirst = await landing.versions(upload.key);
  const position = newestFirst.indexOf(upload.version);
  if (position < 0) return true;
  if (rebuilds) return !allVersions(manifest).some((source) => rebuilds.some(({ run }) => run === source.run));
  const standing = manifest.uploads.find(({ key }) => key === upload.key)?.version;
  return standing !== undefined && newestFirst.slice(0, position).includes(standing);
}

/** Records this upload as the current version of its key, and says so, unless a later one is or it was removed. */
export async function recordIfLatest(landing: Landing, manifest: Manifest, upload: Upload): Promise<boolean> {
  if (await isOutdated(landing, manifest, upload)) return false;
  touchUpload(manifest, upload.key, { version: upload.version });
  return true;
}
