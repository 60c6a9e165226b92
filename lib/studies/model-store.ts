import { randomBytes } from "node:crypto";
import { readDocument, writeDocument } from "../lake/documents.ts";
import { readModelPointers } from "../lake/model-pointers.ts";
import { type Buckets, getRequired, openRequired } from "../lake/objects.ts";
import { partKey, type Table } from "../lake/table.ts";
import type { ModelCard, ModelOutput, ModelWithTables } from "./study.ts";

/** Each model's own files are in `studies/VERSION/`. */
export const MODEL_FILES = { zone: "models", name: "studies" } as const;

const CARD = "card.json";

export async function currentModel(buckets: Buckets, study: string): Promise<ModelWithTables | undefined> {
  const { current } = await readModelPointers(buckets);
  return Object.hasOwn(current, study) ? storedModel(buckets, current[study].version) : undefined;
}

export async function storedModel(buckets: Buckets, version: string): Promise<ModelWithTables> {
  const card = await readDocument<ModelCard>(buckets.models, fileKey(version, CARD));
  if (!card) throw new Error(`The model ${version} is missing from the lake.`);
  return {
    card,
    get: (file) => getRequired(buckets.models, fileKey(version, file)),
    open: (file) => openRequired(buckets.models, fileKey(version, file)),
    openPart: (table, part) => openRequired(buckets[table.zone], partKey(table, version, part)),
  };
}

/** A new version of a study's model. Nothing sees it until a pointer names it. */
export class ModelWriter implements ModelOutput {
  readonly version: string;
  private readonly partCounts = new Map<string, number>();

  constructor(
    private readonly buckets: Buckets,
    study: string,
  ) {
    const time = new Date().toISOString().replace(/[-:]|\.\d+/g, "");
    this.version = `${study}-${time}-${randomBytes(3).toString("hex")}`;
  }

  get tables(): string[] {
    return [...this.partCounts.keys()];
  }

  put(file: string, bytes: Uint8Array): Promise<void> {
    return this.buckets.models.put(fileKey(this.version, file), bytes);
  }

  addPart(table: Table, parquet: Uint8Array): Promise<void> {
    const part = this.partCounts.get(table.name) ?? 0;
    this.partCounts.set(table.name, part + 1);
    return this.buckets[table.zone].put(partKey(table, this.version, part), parquet);
  }

  putCard(card: ModelCard): Promise<void> {
    return writeDocument(this.buckets.models, fileKey(this.version, CARD), card);
  }
}

function fileKey(version: string, file: string): string {
  return `${MODEL_FILES.name}/${version}/${file}`;
}
