import { randomBytes } from "node:crypto";
import { DamageError, InputError } from "../errors.ts";
import { shellWord } from "../figures.ts";
import { readDisposable, writeDocument } from "../lake/documents.ts";
import type { Manifest, PartSizes } from "../lake/manifest.ts";
import { CARD, MODEL_FILES, type ModelPointer, readModelPointers } from "../lake/model-pointers.ts";
import { type Buckets, openRequired } from "../lake/objects.ts";
import { findDamage, sizeProblem } from "../lake/parts.ts";
import { partKey, type Table } from "../lake/table.ts";
import { shorten } from "../text/shorten.ts";
import { STUDY_TABLES } from "./index.ts";
import type { ModelCard, ModelOutput, ModelWithTables } from "./study.ts";

/** A card as it is stored. Those of the first release have no sizes. */
type StoredCard = ModelCard & { files?: Record<string, number> };

const LONGEST_CARD_TEXT = 500;

export async function currentModel(buckets: Buckets, study: string): Promise<ModelWithTables | undefined> {
  const { current } = await readModelPointers(buckets);
  return Object.hasOwn(current, study) ? storedModel(buckets, current[study].version) : undefined;
}

/** Reading a file of it that is missing or cut is an error. */
export async function storedModel(buckets: Buckets, version: string): Promise<ModelWithTables> {
  const stored = await readCard(buckets, version);
  if (!stored) throw damagedModel(version, lostCard(version));
  const { files, ...card } = stored;
  function whole<File>(name: string, file: File | undefined, sizeOf: (file: File) => number): File {
    const size = file && sizeOf(file);
    const problem = sizeProblem(pathOf(version, name), files?.[name] ?? size ?? 0, size);
    if (problem) throw damagedModel(version, problem);
    return file as File;
  }
  return {
    card,
    get: async (name) => whole(name, await buckets.models.get(fileKey(version, name)), ({ length }) => length),
    open: async (name) => whole(name, await buckets.models.open(fileKey(version, name)), ({ size }) => size),
    openPart: (table, part) => openRequired(buckets[table.zone], partKey(table, version, part)),
  };
}

/** Undefined if it is missing or damaged. */
export function readCard(buckets: Buckets, version: string): Promise<StoredCard | undefined> {
  return readDisposable<StoredCard>(buckets.models, fileKey(version, CARD));
}

/** The first thing that is wrong with a model's card, its files or its tables. */
export async function modelDamage(buckets: Buckets, pointer: ModelPointer): Promise<string | undefined> {
  const { version } = pointer;
  const card = await readCard(buckets, version);
  if (!card) return lostCard(version);
  const sizes = await buckets.models.sizes(fileKey(version, ""));
  for (const [name, size] of Object.entries(card.files ?? {})) {
    const problem = sizeProblem(pathOf(version, name), size, sizes.get(fileKey(version, name)));
    if (problem) return problem;
  }
  return modelTableDamage(buckets, pointer, STUDY_TABLES, true);
}

export async function modelTableDamage(
  buckets: Buckets,
  { version, tables: names, parts }: ModelPointer,
  tables: readonly Table[],
  thorough: boolean,
): Promise<string | undefined> {
  const folders = tables
    .filter(({ name }) => names.includes(name))
    .map((table) => ({ table, owner: version, sizes: parts?.[table.name] }));
  return (await findDamage(buckets, folders, thorough)).find((problem) => problem !== undefined);
}

export function damagedModel(version: string, problem: string): DamageError {
  const study = studyOf(version);
  return new DamageError(`The ${study} model is damaged: ${problem}. Make it again with: songlake train ${study}`);
}

/** A version is its study's name, then a time and some random digits. */
export function studyOf(version: string): string {
  return version.split("-").slice(0, -2).join("-");
}

/** A new version of a study's model. Nothing sees it until a pointer names it. */
export class ModelWriter implements ModelOutput {
  readonly version: string;
  readonly parts: PartSizes = {};
  private readonly files: Record<string, number> = {};

  constructor(
    private readonly buckets: Buckets,
    study: string,
  ) {
    const time = new Date().toISOString().replace(/[-:]|\.\d+/g, "");
    this.version = `${study}-${time}-${randomBytes(3).toString("hex")}`;
  }

  get tables(): string[] {
    return Object.keys(this.parts);
  }

  put(file: string, bytes: Uint8Array): Promise<void> {
    this.files[file] = bytes.length;
    return this.buckets.models.put(fileKey(this.version, file), bytes);
  }

  addPart(table: Table, parquet: Uint8Array): Promise<void> {
    this.parts[table.name] ??= [];
    const part = this.parts[table.name].push(parquet.length) - 1;
    return this.buckets[table.zone].put(partKey(table, this.version, part), parquet);
  }

  /** A card is for reading. The model's files and tables have the labels and names whole. */
  putCard(card: ModelCard): Promise<void> {
    const { models, facts, details } = card;
    const results = JSON.stringify({ models, facts, details }, (_, value) =>
      typeof value === "string" ? shorten(value, LONGEST_CARD_TEXT) : value,
    );
    const stored: StoredCard = { ...card, ...JSON.parse(results), files: this.files };
    return writeDocument(this.buckets.models, fileKey(this.version, CARD), stored);
  }
}

function lostCard(version: string): string {
  return `${pathOf(version, CARD)} is missing or cut`;
}

function pathOf(version: string, file: string): string {
  return `${MODEL_FILES.zone}/${fileKey(version, file)}`;
}

function fileKey(version: string, file: string): string {
  return `${MODEL_FILES.name}/${version}/${file}`;
}

/** For whoever would show a model's rows: they must not be those of a source that was removed. */
export function refuseRemovedRows({ removals }: Manifest, { study, inputs }: ModelCard): void {
  const removal = removals.find(({ names }) => inputs.some(({ source }) => names.includes(source)));
  if (!removal) return;
  throw new InputError(
    `The ${study} model still holds rows of ${removal.source}, whose removal has not ended. ` +
      `If it was interrupted, finish it with: songlake remove ${shellWord(removal.source)}`,
  );
}
