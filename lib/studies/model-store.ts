import { randomBytes } from "node:crypto";
import pLimit from "p-limit";
import { DamageError, InputError } from "../errors.ts";
import { shellWord } from "../figures.ts";
import { readDisposable, writeDocument } from "../lake/documents.ts";
import type { Manifest, PartSizes } from "../lake/manifest.ts";
import { CARD, foldersOfModel, MODEL_FILES, type ModelPointer, readModelPointers } from "../lake/model-pointers.ts";
import { type Buckets, getRequired, openRequired } from "../lake/objects.ts";
import { findDamage, sizeProblem } from "../lake/parts.ts";
import { partKey, type Table } from "../lake/table.ts";
import { shorten } from "../text/shorten.ts";
import { STUDY_TABLES } from "./index.ts";
import type { StoredSlice } from "./pass.ts";
import type { ModelCard, ModelOutput, ModelWithTables, StudyResult } from "./study.ts";

/** The sizes of what was written in one folder. */
export interface Written {
  files: Record<string, number>;
  parts: PartSizes;
}

/** What a study's `train` read and wrote. The versions that take in new rows without a refit all have a copy. */
export interface FitRecord extends Written {
  /** The version that it was made for. */
  version: string;
  /** How many rows it selected. */
  rows: number;
  sources: { source: string; content: string; table: string; rows: number }[];
  /** What it returned, if a pass may change that on the card. */
  result?: StudyResult;
}

/** What a pass made of one slice. */
export interface SliceRecord extends Written, Omit<StoredSlice, "get" | "open"> {
  folder: string;
  /** A digest of the rows that were taken for copies. */
  copies: string;
}

/** A card as it is stored. Those of the first release have no sizes, and those of the second no `fit`. */
export type StoredCard = ModelCard & { files?: Record<string, number>; fit?: FitRecord; slices?: SliceRecord[] };

const READS_AT_ONCE = 16;
const LONGEST_CARD_TEXT = 500;

export async function currentModel(buckets: Buckets, study: string): Promise<ModelWithTables | undefined> {
  const { current } = await readModelPointers(buckets);
  return Object.hasOwn(current, study) ? storedModel(buckets, current[study].version) : undefined;
}

/** Reading a file of it that is missing or cut is an error. */
export async function storedModel(buckets: Buckets, version: string): Promise<ModelWithTables> {
  const stored = await readCard(buckets, version);
  if (!stored) throw damagedModel(version, lostCard(version));
  return openModel(buckets, stored);
}

export function openModel(buckets: Buckets, { files, fit: _, slices = [], ...card }: StoredCard): ModelWithTables {
  const { version } = card;
  function filesIn(folder: string, sizes?: Record<string, number>): Pick<StoredSlice, "get" | "open"> {
    function whole<File>(name: string, file: File | undefined, sizeOf: (file: File) => number): File {
      const size = file && sizeOf(file);
      const problem = sizeProblem(pathOf(folder, name), sizes?.[name] ?? size ?? 0, size);
      if (problem) throw damagedModel(version, problem);
      return file as File;
    }
    return {
      get: async (name) => whole(name, await buckets.models.get(fileKey(folder, name)), ({ length }) => length),
      open: async (name) => whole(name, await buckets.models.open(fileKey(folder, name)), ({ size }) => size),
    };
  }
  return {
    card,
    ...filesIn(version, files),
    slices: slices.map(({ folder, files, sources, firstRow, rows, summary }) => ({
      sources,
      firstRow,
      rows,
      summary,
      ...filesIn(folder, files),
    })),
    openPart: (table, part) => openRequired(buckets[table.zone], partKey(table, version, part)),
  };
}

export function readSliceFile({ models }: Buckets, { folder }: SliceRecord, file: string): Promise<Uint8Array> {
  return getRequired(models, fileKey(folder, file));
}

export function pointerTo(
  version: string,
  parts: PartSizes,
  slices: readonly SliceRecord[] | undefined,
  fingerprint: string,
): ModelPointer {
  const tables = new Set([{ parts }, ...(slices ?? [])].flatMap(({ parts }) => Object.keys(parts)));
  const folders = slices?.map(({ folder, parts }) => ({ folder, parts }));
  return { version, tables: [...tables], parts, ...(folders && { slices: folders }), fingerprint };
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
  const folders = [{ folder: version, files: card.files }, ...(card.slices ?? [])];
  const problems = await pLimit(READS_AT_ONCE).map(folders, async ({ folder, files = {} }) => {
    const expected = Object.entries(files);
    const sizes = expected.length > 0 ? await buckets.models.sizes(fileKey(folder, "")) : undefined;
    return expected.map(([name, size]) => sizeProblem(pathOf(folder, name), size, sizes?.get(fileKey(folder, name))));
  });
  return problems.flat().find(Boolean) ?? modelTableDamage(buckets, pointer, STUDY_TABLES, true);
}

export async function modelTableDamage(
  buckets: Buckets,
  pointer: ModelPointer,
  tables: readonly Table[],
  thorough: boolean,
): Promise<string | undefined> {
  const folders = tables.flatMap((table) =>
    foldersOfModel(pointer, table.name).map((folder) => ({ table, ...folder })),
  );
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

export function newVersion(study: string): string {
  const time = new Date().toISOString().replace(/[-:]|\.\d+/g, "");
  return `${study}-${time}-${randomBytes(3).toString("hex")}`;
}

/** Writes the folder of a new version, or of one of its slices. Nothing sees it until a pointer names it. */
export class ModelWriter implements ModelOutput, Written {
  readonly parts: PartSizes;
  readonly files: Record<string, number>;

  /** It goes on from what is `written` there already. */
  constructor(
    private readonly buckets: Buckets,
    readonly folder: string,
    written: Written = { files: {}, parts: {} },
  ) {
    this.parts = structuredClone(written.parts);
    this.files = { ...written.files };
  }

  put(file: string, bytes: Uint8Array): Promise<void> {
    this.files[file] = bytes.length;
    return this.buckets.models.put(fileKey(this.folder, file), bytes);
  }

  addPart(table: Table, parquet: Uint8Array): Promise<void> {
    this.parts[table.name] ??= [];
    const part = this.parts[table.name].push(parquet.length) - 1;
    return this.buckets[table.zone].put(partKey(table, this.folder, part), parquet);
  }

  /** Takes over some of what another version has. */
  async copy(version: string, { files, parts }: Written): Promise<void> {
    const { buckets } = this;
    for (const file of Object.keys(files))
      await this.put(file, await getRequired(buckets.models, fileKey(version, file)));
    for (const table of STUDY_TABLES) {
      for (const part of parts[table.name]?.keys() ?? []) {
        await this.addPart(table, await getRequired(buckets[table.zone], partKey(table, version, part)));
      }
    }
  }

  /** A card is for reading. The model's files and tables have the labels and names whole. */
  putCard(card: StoredCard): Promise<void> {
    const { models, facts, details } = card;
    const results = JSON.stringify({ models, facts, details }, (_, value) =>
      typeof value === "string" ? shorten(value, LONGEST_CARD_TEXT) : value,
    );
    const stored: StoredCard = { ...card, ...JSON.parse(results), files: this.files };
    return writeDocument(this.buckets.models, fileKey(this.folder, CARD), stored);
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
