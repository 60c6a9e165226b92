import type { LakeSettings } from "./lake.ts";
import type { EarlierVersion, Manifest, PublishedSource, UploadState } from "./manifest.ts";

const DAY_SECONDS = 86_400;

/** One switch of some sources, by a job or by a rollback. */
export interface Change {
  id: string;
  /** The models that are current as it happens. */
  models: string[];
}

/** Makes these versions current, and takes the `leaving` sources out. What they displace is kept for a rollback. */
export function switchSources(
  manifest: Manifest,
  change: Change,
  coming: readonly PublishedSource[],
  leaving: readonly PublishedSource[],
): void {
  const displaced = new Set([...coming, ...leaving].map(({ name }) => name));
  const runs = new Set(coming.map(({ run }) => run));
  manifest.earlier = [
    ...manifest.sources.filter(({ name }) => displaced.has(name)).map((source) => retired(source, change)),
    ...manifest.earlier.filter(({ source }) => !runs.has(source.run)),
  ];
  manifest.sources = byName([
    ...manifest.sources.filter(({ name }) => !displaced.has(name)),
    ...coming.map((source) => ({ ...source, change: change.id })),
  ]);
  // Finishing the removal of a name that has come back would take the new rows out.
  const names = new Set(coming.flatMap(({ name, uploadKey }) => [name, uploadKey]));
  manifest.removals = manifest.removals
    .filter(({ source }) => !names.has(source))
    .map((removal) => ({ ...removal, names: removal.names.filter((name) => !displaced.has(name)) }));
}

/** What an upload's entry records of a switch that has just been made. */
export function recordOf(manifest: Manifest, { id }: Change): Pick<UploadState, "change" | "onlyAdded"> {
  return { change: id, onlyAdded: !manifest.earlier.some(({ retiredBy }) => retiredBy === id) };
}

/**
 * Puts a new reading of the same content in a source's place in its history. The old reading is kept only if other
 * rules made it, and behind the source's other versions: a rollback is to go to the content before.
 */
export function renewSource(manifest: Manifest, change: Change, before: PublishedSource, fresh: PublishedSource): void {
  const doubts = fresh.doubts?.length ? fresh.doubts : before.doubts;
  const renewed = { ...fresh, uploadedAt: before.uploadedAt, change: before.change, doubts };
  const isCurrent = manifest.sources.includes(before);
  manifest.sources = manifest.sources.map((source) => (source === before ? renewed : source));
  for (const version of manifest.earlier) if (version.source === before) version.source = renewed;
  if (isCurrent && before.rules !== fresh.rules) manifest.earlier.push(retired(before, change));
}

/** When a version that was replaced at this time may be deleted. */
export function expiryOf(retiredAt: number, { keepDays, graceSeconds }: LakeSettings): number {
  return retiredAt + 1000 * Math.max(keepDays * DAY_SECONDS, graceSeconds);
}

function byName(sources: PublishedSource[]): PublishedSource[] {
  return sources.sort((a, b) => (a.name < b.name ? -1 : 1));
}

function retired(source: PublishedSource, { id, models }: Change): EarlierVersion {
  return { source, retiredAt: Date.now(), retiredBy: id, models };
}
