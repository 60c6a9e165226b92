import { createHash } from "node:crypto";
import type { Chunks } from "../bytes.ts";

/** Hands a stream to `write`, and measures and hashes it on the way. */
export async function writeHashed(
  chunks: Chunks,
  write: (chunks: Chunks) => Promise<void>,
): Promise<{ size: number; sha256: string }> {
  const hash = createHash("sha256");
  let size = 0;
  async function* hashed(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      hash.update(chunk);
      size += chunk.length;
      yield chunk;
    }
  }
  await write(hashed());
  return { size, sha256: hash.digest("hex") };
}
