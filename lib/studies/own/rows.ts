import { bytesOf } from "../../bytes.ts";
import { songs } from "../../datasets/songs.ts";
import { tracks } from "../../datasets/tracks.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import type { Table } from "../../lake/table.ts";
import type { Needs, Rows, Text } from "../../ml/learner.ts";
import { countTerms, type TermVector } from "../../ml/sparse/term-vector.ts";
import { WORD_BUCKETS } from "../../ml/text/encodings.ts";
import { TermCorpus } from "../../ml/text/term-corpus.ts";
import { Fingerprint } from "../../text/fingerprint.ts";
import { artistKey } from "../../text/identity.ts";
import { termHash } from "../../text/terms.ts";
import { wordsOf } from "../../text/words.ts";
import { JUDGED_TEXT } from "../predictive/abstain.ts";
import type { Described, Measure, RowKind, Values } from "../predictive/description.ts";
import { readMeasures } from "../predictive/examples.ts";
import { SONGS, TEXTS, wordNames } from "../predictive/songs.ts";
import { categoryOf } from "../predictive/track-metadata.ts";
import { TRACKS } from "../predictive/tracks.ts";
import { type Cell, type ColumnReader, categoryKey, columnReader, numberIn, textIn } from "./cells.ts";
import { isOwnTable, shortName, WORKS } from "./definition.ts";
import { featuresIn, type Plan } from "./plan.ts";

/** How a column gives one of the learners' texts. */
interface ColumnText {
  reader: ColumnReader;
  terms(cell: Cell): TermVector;
  names(cells: Cell[]): [hash: number, name: string][];
}

const fingerprint = new Fingerprint();

/** The learners' name for the words of a short text, or for the categories of a column. */
export function textOf(name: string): string {
  return `text of ${name}`;
}

/** Whether the main text is the lyrics of `songs`, whose terms and measures of style are stored. */
export function readsLyrics(plan: Plan, table: Table): boolean {
  return table === songs && featuresIn(plan, "main").includes("lyrics");
}

/** Reads a table's rows by a plan. The main text goes by the names that lyrics have. */
export function rowKindOf(plan: Plan, table: Table): RowKind {
  const works = new Map(plan.works);
  const readerOf = (name: string): ColumnReader => columnReader(name, table, works);
  const features = plan.features.map((feature) => ({ ...feature, reader: readerOf(feature.name) }));
  const main = features.find(({ role }) => role === "main");
  const isOfLyrics = readsLyrics(plan, table);
  const texts = new Map<string, ColumnText>();
  if (main && !isOfLyrics) for (const [name, text] of mainTexts(main.reader)) texts.set(name, text);
  for (const { name, role, reader } of features) {
    if (role === "text") texts.set(textOf(name), wordText(reader, ` (${shortName(name)})`));
    if (role === "category") texts.set(textOf(name), categoryText(reader, shortName(name)));
  }
  const [worded] = texts;
  const needsMeasures = isOfLyrics || features.some(({ reader }) => reader.table !== table);

  return {
    kind: table === songs ? "songs" : table === tracks ? "tracks" : "table",
    table,
    inputs: features.map(({ name, reader }) => ({
      name: shortName(name),
      isMain: name === main?.name,
      isIn: (row) => reader.table !== table || name.startsWith(WORKS) || reader.cell(row) !== null,
    })),
    nothingToRead: main
      ? `The row has no words in ${shortName(main.name)}.`
      : "The row has none of the model's features.",
    measure(name) {
      const feature = features.find((own) => own.name === name);
      if (!feature) return SONGS.measure(name);
      const { role, reader, decimalCommas } = feature;
      if (role === "number") return { ...reader, of: (values) => numberIn(reader.cell(values), decimalCommas) };
      return { ...reader, of: (values) => categoryOf(categoriesIn(reader.cell(values))[0]) };
    },
    keys: {
      apart: apartKey(plan.apart, table, readerOf),
      copies:
        table === songs ? SONGS.keys.copies : table === tracks ? TRACKS.keys.copies : keyMeasure(table, main?.reader),
    },
    async readTexts(data, positions, needs, sample) {
      const read = (isOfLyrics && (await SONGS.readTexts?.(data, positions, needs, sample))) || new Map<string, Text>();
      for (const [name, text] of texts) {
        if (name === JUDGED_TEXT) read.set(name, await readCorpus(data, positions, text, needs, sample));
        else if (needs.texts?.includes(name)) {
          const { reader, terms } = text;
          const all = await data.collect({ ...reader, rows: positions }, (values) => terms(reader.cell(values)));
          read.set(name, { termsOf: (row) => all[row] });
        }
      }
      return read;
    },
    wording: isOfLyrics
      ? SONGS.wording
      : worded && {
          text: worded[0],
          names: async (data, rows) =>
            worded[1].names(await data.collect({ ...worded[1].reader, rows }, worded[1].reader.cell)),
        },
    async describer() {
      const describeSong = needsMeasures ? await SONGS.describer() : undefined;
      return (row): Described | undefined => {
        const song = describeSong?.(row);
        const values = song?.values ?? row;
        if (isOfLyrics ? !song : !hasFeatures(plan, readerOf, values)) return undefined;
        return {
          values,
          text: (name) => {
            const own = texts.get(name);
            return own ? { termsOf: () => own.terms(own.reader.cell(values)) } : (song?.text?.(name) as Text);
          },
          termNames: (name) => {
            const own = texts.get(name);
            return own ? own.names([own.reader.cell(values)]) : (song?.termNames?.(name) ?? []);
          },
        };
      };
    },
  };
}

/** The number of words in a row's main text. */
export function wordCount(reader: ColumnReader): Measure {
  return { ...reader, of: (values) => wordsIn(reader.cell(values)).length };
}

/** Equal for the rows that a split keeps together. Without a column, no two are. */
export function apartKey(name: string | undefined, table: Table, readerOf: (name: string) => ColumnReader): Measure {
  if (name === "artist" && table === songs) return SONGS.keys.apart;
  if (name === "album" && table === tracks) return TRACKS.keys.apart;
  return keyMeasure(
    table,
    name === undefined ? undefined : readerOf(name),
    isOwnTable(table) || name === "artist" ? artistKey : categoryKey,
  );
}

function keyMeasure(table: Table, reader: ColumnReader | undefined, fold = categoryKey): Measure {
  if (!reader) return { table, columns: ["byte_offset"], of: () => Number.NaN };
  const of = (values: Values): number => {
    const text = textIn(reader.cell(values));
    return text === null ? Number.NaN : Number(fingerprint.add(fold(text) || text).finish64());
  };
  return { ...reader, of };
}

function hasFeatures(plan: Plan, readerOf: (name: string) => ColumnReader, values: Values): boolean {
  const [main] = featuresIn(plan, "main");
  if (main) return wordsIn(readerOf(main).cell(values)).length > 0;
  return plan.features.some(({ name }) => readerOf(name).cell(values) !== null);
}

function mainTexts(reader: ColumnReader): [string, ColumnText][] {
  const ngrams = ["pairs", "pieces"].map((name): [string, ColumnText] => [
    name,
    {
      reader,
      terms: (cell) => TEXTS[name].terms(wordsIn(cell)),
      names: (cells) => cells.flatMap((cell) => TEXTS[name].names(wordsIn(cell))),
    },
  ]);
  return [
    [JUDGED_TEXT, { ...wordText(reader, ""), terms: (cell) => countTerms(wordsIn(cell).map(termHash)) }],
    ...ngrams,
  ];
}

function wordText(reader: ColumnReader, suffix: string): ColumnText {
  return {
    reader,
    terms: (cell) => countTerms(wordsIn(cell).map(termHash), WORD_BUCKETS),
    names: (cells) => wordNames(cells.map(wordsIn)).map(([hash, word]) => [hash, word + suffix]),
  };
}

function categoryText(reader: ColumnReader, column: string): ColumnText {
  return {
    reader,
    terms: (cell) => countTerms(categoriesIn(cell).map(termHash), WORD_BUCKETS),
    names: (cells) => wordNames(cells.map(categoriesIn)).map(([hash, category]) => [hash, `${column}: ${category}`]),
  };
}

async function readCorpus(
  data: LakeData,
  positions: Rows,
  { reader, terms }: ColumnText,
  { stream }: Needs,
  sample: Rows,
): Promise<Text> {
  const [wordCounts] = await readMeasures(data, positions, [wordCount(reader)], Float32Array);
  const read = (rows: Rows, visit: (row: number, terms: Uint8Array) => void): Promise<void> =>
    data.scan({ ...reader, rows: rows.map((row) => positions[row]) }, (values, index) =>
      visit(rows[index], bytesOf(terms(reader.cell(values)))),
    );
  return TermCorpus.open({ wordCounts, read }, stream && { sample, buckets: stream.buckets });
}

function wordsIn(cell: Cell): string[] {
  return cell === null ? [] : wordsOf(String(cell));
}

function categoriesIn(cell: Cell): string[] {
  return (cell === null ? [] : typeof cell === "object" ? cell : [String(cell)]).map(categoryKey);
}
