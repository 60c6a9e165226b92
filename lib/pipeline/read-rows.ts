import type { ByteSource } from "../bytes.ts";
import type { AnyRow } from "../datasets/row-cleaner.ts";
import { RowReader } from "../datasets/row-reader.ts";
import { datasetOf, surveyFile } from "../datasets/survey.ts";
import { joinListedLyrics } from "../datasets/values/lists.ts";
import { InputError } from "../errors.ts";
import { inputOf, inputOfStream } from "../formats/input.ts";
import { Reject } from "../formats/records.ts";
import type { Kind } from "../lake/manifest.ts";
import { removeFurniture } from "../text/furniture.ts";
import { trimBytes } from "../text/trim.ts";
import type { RunOptions } from "./options.ts";
import { blame, blaming } from "./refusal.ts";
import { type Content, contentsOf } from "./unpack/contents.ts";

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
    const notes: string[] = [];
    const {
      isPlain,
      open,
      warnings: conversions,
    } = await onlyTable(contentsOf(file, { name: source, options, warnings: notes }));
    const input = isPlain ? inputOf(file) : inputOfStream(open);
    const { kind, layout, start, warnings } = await surveyFile(input, source, options);
    const reader = new RowReader(datasetOf(kind), layout, { source, thisYear: new Date().getUTCFullYear() });

    async function* rows(): AsyncGenerator<AnyRow | null> {
      try {
        for await (const outcomes of reader.read(input, { start, blockBytes: BLOCK_BYTES })) {
          yield* outcomes.map((outcome) => (outcome instanceof Reject ? null : outcome));
        }
        warnings.push(...notes, ...conversions, ...reader.warnings);
      } catch (error) {
        throw blame(source, error);
      }
    }
    return { kind, rows: rows(), warnings };
  });
}

async function onlyTable(contents: AsyncIterable<Content>): ReturnType<Content["convert"]> {
  let only: Content | undefined;
  let tables = 0;
  for await (const content of contents) only = ++tables === 1 ? content : undefined;
  if (!only) throw new InputError(`the archive has ${tables} tables or sheets. Save one by itself, and name that.`);
  return only.convert();
}

/** Lyrics given as text, as `songs.lyrics` would hold them. */
export function cleanLyrics(text: string): Uint8Array {
  return removeFurniture(joinListedLyrics(trimBytes(Buffer.from(text.replace(/\r\r\n|\r\n?/g, "\n")))), null).lyrics;
}
