import type { ByteSource } from "../bytes.ts";
import { datasetOf, surveyFile } from "../datasets/layout.ts";
import type { AnyRow } from "../datasets/row-cleaner.ts";
import { RowReader } from "../datasets/row-reader.ts";
import { joinListedLyrics } from "../datasets/values/lists.ts";
import { InputError } from "../errors.ts";
import { inputOf, inputOfStream } from "../formats/input.ts";
import { Reject } from "../formats/records.ts";
import type { Kind } from "../lake/manifest.ts";
import { removeFurniture } from "../text/furniture.ts";
import { trimBytes } from "../text/trim.ts";
import type { RunOptions } from "./options.ts";
import { blame, blaming } from "./refusal.ts";
import { contentsOf } from "./unpack/contents.ts";

export interface FileRows {
  kind: Kind | null;
  /** Every row in the file's order, duplicates too, and null for one that a run would reject. */
  rows: AsyncIterable<Record<string, unknown> | null>;
  /** Complete once the rows have been read. */
  warnings: string[];
}

const BLOCK_BYTES = 1024 * 1024;

/** Reads and cleans a file as a run does, in order and without a lake. It detects no language: no model reads it. */
export function readRows(
  file: ByteSource,
  { source, options }: { source: string; options: RunOptions },
): Promise<FileRows> {
  return blaming(source, async () => {
    const { contents } = await contentsOf(file);
    if (contents.length > 1) throw new InputError(`the archive has ${contents.length} tables. Unpack it and name one.`);
    const [{ isPlain, open }] = contents;
    const input = isPlain ? inputOf(file) : inputOfStream(open);
    const { kind, layout, start, warnings } = await surveyFile(input, source, options);
    const reader = new RowReader(datasetOf(kind), layout, { source, thisYear: new Date().getUTCFullYear() });

    async function* rows(): AsyncGenerator<AnyRow | null> {
      try {
        for await (const outcomes of reader.read(input, { start, blockBytes: BLOCK_BYTES })) {
          yield* outcomes.map((outcome) => (outcome instanceof Reject ? null : outcome));
        }
        warnings.push(...reader.warnings);
      } catch (error) {
        throw blame(source, error);
      }
    }
    return { kind, rows: rows(), warnings };
  });
}

/** Lyrics given as text, as `songs.lyrics` would hold them. */
export function cleanLyrics(text: string): Uint8Array {
  return removeFurniture(joinListedLyrics(trimBytes(Buffer.from(text.replace(/\r\r\n|\r\n?/g, "\n")))), null).lyrics;
}
