export const BUCKET_PURPOSES = ["landing", "cleaned", "trusted", "models", "results"] as const;
export type BucketPurpose = (typeof BUCKET_PURPOSES)[number];

/** What matters of a bucket that the user brings, as its template or S3 tells it. */
export interface BucketFacts {
  isVersioned: boolean;
  notifiesEventBridge: boolean;
  /** The enabled lifecycle rules that delete something, or move it to where it cannot be read at once. */
  losses: { prefix: string; current: boolean; old: boolean }[];
}

/** Storage classes from which an object has to be restored. */
export const ARCHIVES = ["GLACIER", "DEEP_ARCHIVE"];

/** Why the bucket will not do, if it will not. `folders` are those in which the lake keeps something for good. */
export function problemWithBucket(purpose: BucketPurpose, facts: BucketFacts, folders: string[]): string | undefined {
  if (purpose !== "landing") {
    const rule = facts.losses.find(
      ({ prefix, current }) =>
        current && folders.some((folder) => folder.startsWith(prefix) || prefix.startsWith(folder)),
    );
    return (
      rule &&
      `has a lifecycle rule that expires or archives ${rule.prefix || "every object"}, where the lake keeps its data.`
    );
  }
  if (!facts.isVersioned)
    return "does not keep versions, and a run reads the very version that started it. Turn versioning on.";
  if (!facts.notifiesEventBridge)
    return "does not send its events to EventBridge, so no upload would start a run. Turn that on.";
  if (facts.losses.some(({ old }) => old)) {
    return "has a lifecycle rule that expires or archives old versions, which rollback and rebuild read.";
  }
  return undefined;
}
