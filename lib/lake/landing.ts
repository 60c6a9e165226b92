import type { ByteSource } from "../bytes.ts";

/** One version of one key in the landing bucket. It never changes, whatever is uploaded later. */
export interface Upload {
  key: string;
  version: string;
  size: number;
  /** Equal tags mean equal content. */
  etag: string;
  /** S3's user metadata, names in lower case and values in ASCII. It carries the run's options. */
  metadata: Record<string, string>;
}

/** The landing bucket: versioned, with keys that users choose. */
export interface Landing {
  /**
   * Lands the whole body or, if it throws, nothing. `size` is a hint for choosing the size of parts. The signal cuts
   * off the parts that are still being sent.
   */
  put(
    key: string,
    body: AsyncIterable<Uint8Array>,
    metadata: Record<string, string>,
    size?: number,
    signal?: AbortSignal,
  ): Promise<Upload>;
  /** Undefined for a version that is not there, or not whole. */
  head(key: string, version: string): Promise<Upload | undefined>;
  open(upload: Upload): ByteSource;
  /** For a landing whose files can change: reads all of one, and says whether it is no longer what was landed. */
  hasChanged?(upload: Upload): Promise<boolean>;
  /** Every key that has a version, in order. */
  keys(): Promise<string[]>;
  /** The versions of a key, newest first. This order decides which of two uploads wins. */
  versions(key: string): Promise<string[]>;
  delete(key: string, version: string): Promise<void>;
}
