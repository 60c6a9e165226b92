import { setTimeout as sleep } from "node:timers/promises";
import { asBuffer } from "../bytes.ts";
import { DamageError, InputError } from "../errors.ts";
import type { ObjectStore } from "./objects.ts";

/** Stamped on every stored document. Raise it when stored data changes shape, and migrate in `decode`. */
export const FORMAT_VERSION = 1;

const UPDATE_ATTEMPTS = 50;
const LONGEST_PAUSE_MS = 1000;

export async function readDocument<T extends object>(store: ObjectStore, key: string): Promise<T | undefined> {
  const bytes = await store.get(key);
  return bytes && decode<T>(key, bytes);
}

/** For a document that can be made again, or done without: a damaged one counts as absent. */
export async function readDisposable<T extends object>(store: ObjectStore, key: string): Promise<T | undefined> {
  const bytes = await store.get(key);
  return bytes && decodeUnlessDamaged<T>(key, bytes);
}

export function writeDocument(store: ObjectStore, key: string, document: object): Promise<void> {
  return store.put(key, encode(document));
}

/** The first writer wins, which makes a repeated step harmless. Returns the document that is stored. */
export async function createDocument<T extends object>(store: ObjectStore, key: string, document: T): Promise<T> {
  if (await store.create(key, encode(document))) return document;
  return updateDocument<T>(store, key, (current) => (current ? undefined : document)) as Promise<T>;
}

/**
 * Compare and swap. `change` may run several times, may edit the document it is given, and returns undefined to
 * write nothing. Returns the document as it then stands. With `overDamage`, a damaged document counts as absent.
 */
export async function updateDocument<T extends object>(
  store: ObjectStore,
  key: string,
  change: (current: T | undefined) => T | undefined | Promise<T | undefined>,
  { overDamage = false }: { overDamage?: boolean } = {},
): Promise<T | undefined> {
  for (let attempt = 0; attempt < UPDATE_ATTEMPTS; attempt++) {
    const stored = await store.getTagged(key);
    const current = stored && (overDamage ? decodeUnlessDamaged : decode)<T>(key, stored.bytes);
    const next = await change(current);
    if (!next) return current;
    if (await (stored ? store.replace(key, encode(next), stored.etag) : store.create(key, encode(next)))) return next;
    await sleep(Math.random() * Math.min(LONGEST_PAUSE_MS, 4 * 2 ** attempt));
  }
  throw new Error(`${key} kept changing while it was being updated.`);
}

function encode(document: object): Uint8Array {
  return Buffer.from(JSON.stringify({ formatVersion: FORMAT_VERSION, ...document }));
}

function decode<T>(key: string, bytes: Uint8Array): T {
  const document = decodeUnlessDamaged<T>(key, bytes);
  if (!document) throw new DamageError(`${key} in the lake is damaged. To mend the lake: songlake rebuild`);
  return document;
}

function decodeUnlessDamaged<T>(key: string, bytes: Uint8Array): T | undefined {
  let parsed: { formatVersion?: unknown } | null;
  try {
    parsed = JSON.parse(asBuffer(bytes).toString());
  } catch {
    return undefined;
  }
  const { formatVersion, ...document } = parsed ?? {};
  if (typeof formatVersion !== "number") return undefined;
  if (formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${key} has format version ${formatVersion}, and this Songlake reads up to ${FORMAT_VERSION}. Upgrade Songlake.`,
    );
  }
  return document as T;
}
