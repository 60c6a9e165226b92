import { asBuffer } from "../bytes.ts";
import { InputError } from "../errors.ts";
import type { ModelOutput, StoredModel } from "./study.ts";

const FILE = "model.json";

/** Each takes a model from one format to the next, starting with format 1. When a shape changes, add one. */
type Migrations = readonly ((model: never) => object)[];

/** By name, not by `constructor.name`, which a bundler may change. */
const ARRAY_TYPES = { Float32Array, Int16Array, Int32Array, Uint32Array };

interface PackedArray {
  $array: keyof typeof ARRAY_TYPES;
  base64: string;
}

/** Stores plain data as JSON. Typed arrays go in as base64, which is exact and far smaller than their digits. */
export function saveModel(output: ModelOutput, model: object, migrations: Migrations = []): Promise<void> {
  return output.put(FILE, Buffer.from(JSON.stringify({ formatVersion: migrations.length + 1, model }, pack)));
}

export async function loadModel<Saved extends object>(
  stored: StoredModel,
  migrations: Migrations = [],
): Promise<Saved> {
  const { study } = stored.card;
  const text = asBuffer(await stored.get(FILE)).toString();
  let file: { formatVersion: number; model: object };
  try {
    file = JSON.parse(text, unpack);
  } catch (cause) {
    throw new InputError(`The ${study} model is damaged. Make it again with: songlake train ${study}`, { cause });
  }
  const newest = migrations.length + 1;
  if (!(file.formatVersion >= 1 && file.formatVersion <= newest)) {
    throw new InputError(
      `The ${study} model has format version ${file.formatVersion}, and this Songlake reads ${newest}. ` +
        `Make it again with: songlake train ${study}`,
    );
  }
  return migrations
    .slice(file.formatVersion - 1)
    .reduce((model, migrate) => migrate(model as never), file.model) as Saved;
}

function pack(_key: string, value: unknown): unknown {
  if (!ArrayBuffer.isView(value)) return value;
  const [$array] = Object.entries(ARRAY_TYPES).find(([, type]) => value instanceof type) ?? [];
  if (!$array) throw new TypeError("A model holds a kind of typed array that cannot be stored.");
  return { $array, base64: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") };
}

function unpack(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || !("$array" in value)) return value;
  const { $array, base64 } = value as PackedArray;
  return new ARRAY_TYPES[$array](new Uint8Array(Buffer.from(base64, "base64")).buffer);
}
