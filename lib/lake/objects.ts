import type { Body, ByteSource } from "../bytes.ts";
import { DamageError } from "../errors.ts";

export type Zone = "cleaned" | "trusted" | "models";

export interface TaggedObject {
  bytes: Uint8Array;
  /** Changes whenever the content does. */
  etag: string;
}

/** One bucket. Songlake makes every key, in plain ASCII. An object appears whole or not at all. */
export interface ObjectStore {
  get(key: string): Promise<Uint8Array | undefined>;
  /** Reads a small object for a later `replace`. */
  getTagged(key: string): Promise<TaggedObject | undefined>;
  /** For slices of an object. Nothing is held open, so nothing needs closing. */
  open(key: string): Promise<ByteSource | undefined>;
  put(key: string, body: Body): Promise<void>;
  /** Writes only if the key is free, and says whether it did. */
  create(key: string, bytes: Uint8Array): Promise<boolean>;
  /** Writes only if the object still has this tag, and says whether it did. */
  replace(key: string, bytes: Uint8Array, etag: string): Promise<boolean>;
  /** The keys under a prefix that ends in "/", in order. */
  list(prefix: string): Promise<string[]>;
  /** The same keys, each with its size in bytes. */
  sizes(prefix: string): Promise<Map<string, number>>;
  /** The names of the folders directly under a prefix that ends in "/", or is empty. */
  folders(prefix: string): Promise<string[]>;
  /** Deletes one object, if it is there. */
  delete(key: string): Promise<void>;
  /** Deletes every object under a prefix that ends in "/". */
  deleteFolder(prefix: string): Promise<void>;
}

export type Buckets = Readonly<Record<Zone, ObjectStore>>;

export async function getRequired(store: ObjectStore, key: string): Promise<Uint8Array> {
  return (await store.get(key)) ?? missing(key);
}

export async function openRequired(store: ObjectStore, key: string): Promise<ByteSource> {
  return (await store.open(key)) ?? missing(key);
}

function missing(key: string): never {
  throw new DamageError(`${key} is missing from the lake. To see what else is, and how to mend it: songlake check`);
}

/** The folder of the trusted zone that holds what users keep with CREATE. No sweep looks there. */
export const SAVED = "saved/";
