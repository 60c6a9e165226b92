import pLimit from "p-limit";
import { RULES_REVISION } from "../datasets/revision.ts";
import { DamageError } from "../errors.ts";
import { listed, shellWord } from "../figures.ts";
import type { Lake } from "../lake/lake.ts";
import type { Upload } from "../lake/landing.ts";
import { allVersions, digest, MANIFEST, type Manifest, type PublishedSource, unclaimedRuns } from "../lake/manifest.ts";
import { POINTERS } from "../lake/model-pointers.ts";
import { cureFor, damagedSources } from "../lake/parts.ts";
import { readSnapshot, type Snapshot } from "../lake/snapshot.ts";
import { damagedHistory } from "../studies/history.ts";
import { damagedModel, modelDamage } from "../studies/model-store.ts";
import { expectedFingerprint } from "../studies/train-study.ts";
import { isHeld, readLease } from "./claim-training/lease.ts";
import { jobsMissingFromTable, lostRecords } from "./jobs/history.ts";
import { unloadedUploads } from "./recover.ts";
import { storedTables } from "./tables.ts";

export interface Problem {
  /** Null for one of a model, or of the lake as a whole. */
  source: string | null;
  study?: string;
  problem: string;
}

export interface Findings {
  problems: Problem[];
  /** What is worth knowing, and gives no wrong answer. */
  notes: string[];
}

const READS_AT_ONCE = 16;
const ATTEMPTS = 3;
const REBUILD = "To mend it: songlake rebuild";

/** Compares what is stored with what the manifest and the models' pointers say. It changes nothing. */
export async function checkLake(lake: Lake): Promise<Findings> {
  try {
    for (let attempt = 1; ; attempt++) {
      const snapshot = await readSnapshot(lake.buckets);
      const findings = await checkSnapshot(lake, snapshot);
      // A job may have replaced some files and swept them away meanwhile.
      const hasMoved = findings.problems.length > 0 && digest(await readSnapshot(lake.buckets)) !== digest(snapshot);
      if (!hasMoved || attempt === ATTEMPTS) return findings;
    }
  } catch (error) {
    if (!(error instanceof DamageError)) throw error;
    return { problems: [{ source: null, problem: error.message }], notes: [] };
  }
}

export function uploadOf({ landing }: Pick<Lake, "landing">, source: PublishedSource): Promise<Upload | undefined> {
  return source.uploadVersion ? landing.head(source.uploadKey, source.uploadVersion) : Promise.resolve(undefined);
}

export const UPLOAD_LOST = "its upload is missing or damaged, so it cannot be rebuilt. Run the file again.";

async function checkSnapshot(lake: Lake, snapshot: Snapshot): Promise<Findings> {
  const { manifest } = snapshot;
  const problems = [
    ...(await sourceProblems(lake, manifest)),
    ...(await unloadedUploads(lake, manifest)).map(({ key }) => ({
      source: key,
      problem: `it was landed, and is in no table. Unless its run is about to start, remove it, or load it with: songlake rebuild ${shellWord(key)}`,
    })),
    ...manifest.removals.map(({ source }) => ({
      source,
      problem: `its removal has not ended. If it was interrupted, finish it with: songlake remove ${shellWord(source)}`,
    })),
    ...(await modelProblems(lake, snapshot)),
    ...(await documentProblems(lake, snapshot)).map((problem) => ({ source: null, problem: `${problem}. ${REBUILD}` })),
  ];
  const outdated = manifest.sources.filter(({ rules = 0 }) => rules < RULES_REVISION).map(({ name }) => name);
  const unclaimed = unclaimedRuns(manifest);
  const notes = [
    outdated.length > 0 &&
      `${listed(outdated)}: loaded by earlier rules. To get today's rows and columns: songlake rebuild`,
    unclaimed.length > 0 &&
      `The files of the runs ${listed(unclaimed)} belong to no known source. They are in no table, and are kept.`,
    problems.length > 0 &&
      (await isHeld(lake, await readLease(lake.buckets))) &&
      "A job is bringing the models up to date now.",
  ];
  return { problems, notes: notes.filter((note) => note !== false) };
}

async function sourceProblems(lake: Lake, manifest: Manifest): Promise<Problem[]> {
  const versions = allVersions(manifest);
  const damaged = await damagedSources(lake.buckets, versions, storedTables(versions), true);
  const found = await pLimit(READS_AT_ONCE).map(versions, async (version): Promise<Problem[]> => {
    const { name: source, run } = version;
    const damage = damaged.get(version);
    if (!manifest.sources.includes(version)) {
      return damage
        ? [{ source, problem: `in its earlier version, of run ${run}, ${damage}. ${REBUILD} ${shellWord(source)}` }]
        : [];
    }
    const isLanded = (await uploadOf(lake, version)) !== undefined;
    if (damage)
      return [{ source, problem: isLanded ? `${damage}. ${cureFor(source)}` : `${damage}, and ${UPLOAD_LOST}` }];
    return isLanded ? [] : [{ source, problem: UPLOAD_LOST }];
  });
  return found.flat();
}

async function modelProblems(lake: Lake, { manifest, models }: Snapshot): Promise<Problem[]> {
  const settings = await lake.settings();
  const problems: Problem[] = [];
  for (const [study, pointer] of Object.entries(models.current)) {
    const damage = await modelDamage(lake.buckets, pointer);
    const fingerprint = await expectedFingerprint(
      lake.buckets,
      { study, version: pointer.version },
      settings,
      manifest.sources,
    );
    const stale = `The ${study} model is stale: the lake's rows or settings have changed since it was trained. To bring it up to date: songlake train ${study}`;
    if (damage) problems.push({ source: null, study, problem: damagedModel(pointer.version, damage).message });
    else if (fingerprint !== pointer.fingerprint) problems.push({ source: null, study, problem: stale });
  }
  return problems;
}

async function documentProblems({ buckets }: Lake, { models }: Snapshot): Promise<string[]> {
  const records = await lostRecords(buckets, []);
  const runs = (await jobsMissingFromTable(buckets, true)).map(({ id }) => id);
  const versions = await damagedHistory(buckets, models.history);
  return [
    (await MANIFEST.lacksCopy(buckets.cleaned)) && `cleaned/${MANIFEST.copyKey} is missing or cut`,
    (await POINTERS.lacksCopy(buckets.models)) && `models/${POINTERS.copyKey} is missing or cut`,
    records.length > 0 && `The record of job ${listed(records)} is missing or cut`,
    runs.length > 0 && `The table runs lacks job ${listed(runs)}`,
    versions.length > 0 && `The table model_history lacks the figures of ${listed(versions)}`,
  ].filter((problem) => problem !== false);
}
