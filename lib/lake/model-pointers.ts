import { digest, type PartSizes } from "./manifest.ts";
import { MirroredDocument } from "./mirrored.ts";
import type { Buckets, ObjectStore } from "./objects.ts";

export interface ModelPointer {
  /** The folder of the model's files, and of its rows under each of `tables`. */
  version: string;
  tables: string[];
  /** Absent for a model of the first release. */
  parts?: PartSizes;
  /** The folders that its pass wrote, which later versions may share. `tables` names their tables too. */
  slices?: { folder: string; parts: PartSizes }[];
  /** Of the model's inputs, its settings and the study's revision. */
  fingerprint: string;
}

export interface EarlierModel {
  study: string;
  version: string;
  retiredAt: number;
  /** What makes it current again. Absent for one that the first release retired. */
  pointer?: ModelPointer;
  /** It learnt from a source that was removed, or its study was. It goes even if that name comes back during the grace period. */
  isRemoved?: boolean;
}

/** What `train NAME --label` was told. */
export interface OwnDefinition {
  /** A column, `extra.KEY` or `works.COLUMN`, as each feature is. */
  label: string;
  from: string;
  /** From `works`: the table whose rows stand for them. */
  rows?: "songs" | "tracks";
  where?: string;
  /** Absent for the table's default. */
  features?: string[];
  /** Spelled as for `--set`. */
  settings: Record<string, string>;
}

/** Which model of each study is the current one. */
export interface ModelPointers {
  current: Record<string, ModelPointer>;
  /** Earlier models that are still stored, newest first. */
  earlier: EarlierModel[];
  /** The user's own studies, by name. Each was stored with its first model, and outlasts its models. */
  own?: Record<string, OwnDefinition>;
  /** The size of each version's part of `model_history`, which outlasts the model. */
  history?: Record<string, number>;
}

/** Each model's own files are in `studies/VERSION/`. */
export const MODEL_FILES = { zone: "models", name: "studies" } as const;

/** The last file that a training writes. */
export const CARD = "card.json";

export const POINTERS = new MirroredDocument<ModelPointers>({
  key: "_current.json",
  empty: () => ({ current: {}, earlier: [] }),
  wasInUse: async (models) => (await finishedModels(models)).length > 0,
});

export function readModelPointers(buckets: Buckets): Promise<ModelPointers> {
  return POINTERS.read(buckets.models);
}

/** Returns the pointers as they then stand. */
export function updateModelPointers(
  buckets: Buckets,
  change: (pointers: ModelPointers) => ModelPointers | undefined,
): Promise<ModelPointers> {
  return POINTERS.update(buckets.models, change);
}

/** Comes before a model is written, since a model without any pointers means that they were lost. */
export async function createModelPointers(buckets: Buckets): Promise<void> {
  if (!(await buckets.models.open(POINTERS.key))) await updateModelPointers(buckets, (pointers) => pointers);
}

/** Makes a model the study's current one or, with undefined, leaves the study without one. */
export async function pointAtModel(buckets: Buckets, study: string, pointer: ModelPointer | undefined): Promise<void> {
  await updateModelPointers(buckets, (pointers) => (switchModel(pointers, study, pointer) ? pointers : undefined));
}

/** The same for an own study. Unless its definition `isNew`, one that was removed or changed meanwhile is left alone. */
export async function pointAtOwnModel(
  buckets: Buckets,
  study: string,
  pointer: ModelPointer,
  { definition, isNew }: { definition: OwnDefinition; isNew: boolean },
): Promise<void> {
  await updateModelPointers(buckets, (pointers) => {
    if (!isNew && digest(definitionOf(pointers, study)) !== digest(definition)) return undefined;
    switchModel(pointers, study, pointer);
    return { ...pointers, own: { ...pointers.own, [study]: definition } };
  });
}

export function definitionOf({ own = {} }: ModelPointers, study: string): OwnDefinition | undefined {
  return Object.hasOwn(own, study) ? own[study] : undefined;
}

/** Makes a model current on pointers in hand. Says whether they changed. */
export function switchModel(pointers: ModelPointers, study: string, pointer: ModelPointer | undefined): boolean {
  const before = pointers.current[study];
  if (before?.version === pointer?.version) return false;
  pointers.earlier = pointers.earlier.filter(({ version }) => version !== pointer?.version);
  if (before) pointers.earlier.unshift({ study, version: before.version, retiredAt: Date.now(), pointer: before });
  if (pointer) pointers.current[study] = pointer;
  else delete pointers.current[study];
  return true;
}

/** Notes that a study's current model stands for other inputs too. */
export async function extendModel(
  buckets: Buckets,
  study: string,
  { version, fingerprint }: ModelPointer,
): Promise<void> {
  await updateModelPointers(buckets, (pointers) => {
    if (pointers.current[study]?.version !== version) return undefined;
    pointers.current[study].fingerprint = fingerprint;
    return pointers;
  });
}

/** The folders that hold a model's rows of a table. `slice` numbers those of its pass. */
export function foldersOfModel(
  { version, tables, parts, slices = [] }: ModelPointer,
  table: string,
): { owner: string; sizes?: number[]; slice?: number }[] {
  const isOwn = parts ? table in parts : tables.includes(table);
  return [
    ...(isOwn ? [{ owner: version, sizes: parts?.[table] }] : []),
    ...slices.flatMap(({ folder, parts }, slice) =>
      table in parts ? [{ owner: folder, sizes: parts[table], slice }] : [],
    ),
  ];
}

/** The versions whose training reached its end. */
export async function finishedModels(models: ObjectStore): Promise<string[]> {
  const keys = await models.list(`${MODEL_FILES.name}/`);
  return keys.filter((key) => key.endsWith(`/${CARD}`)).map((key) => key.split("/")[1]);
}
