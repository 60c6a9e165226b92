import { existsSync } from "node:fs";
import { readFile, rename, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { type DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
import { ZipFile } from "yazl";
import { Random } from "../lib/ml/random.ts";
import { LANGUAGES, spell } from "./languages.ts";
import { GENRE_SHARES, generateStanzas, HAS_REAL_SONGS, stanzasByGenre } from "./stanzas.ts";

const COLUMNS = "title,tag,artist,year,views,features,lyrics,id";
const LANGUAGE_COLUMNS = ",language_cld3,language_ft,language";
const GUESTS = '"{""Guest, Jr."",""Second Guest""}"';
const BLANK_LINE = Buffer.from("\n\n");
const SONGS_PER_WRITE = 500;
/** A song gets stanzas until it is this long, which makes rows about as long as the Kaggle file's. */
const LYRICS_BYTES = { least: 300, most: 2600 };
const SONGS_PER_NEW_ARTIST = 40;
/** Rare words are drawn by Zipf's law from this many. */
const RARE_WORDS = 1e9;
const RARE_WORDS_PER_STANZA = 2;
const FOREIGN_STANZAS = 1500;

/**
 * `english` has the stanzas' own few words. `mixed` has a third of its songs in other languages, and rare words in every
 * stanza. `unlabelled` is the same without the columns that name the language.
 */
export type Variant = "english" | "mixed" | "unlabelled";

/** The path of a CSV shaped like Kaggle's Genius file. It is made on first use, and the same every time. */
export function corpusIn(folder: string, megabytes: number, variant: Variant = "english"): Promise<string> {
  const name = [HAS_REAL_SONGS ? "real" : "generated", ...(variant === "english" ? [] : [variant]), megabytes];
  return writeOnce(join(folder, `${name.join("-")}.csv`), () => blocks(megabytes * 1e6, variant));
}

/** The path of a small CSV of songs that are in no corpus. Each seed gives others. */
export function additionIn(folder: string, songs: number, seed: number): Promise<string> {
  return writeOnce(join(folder, `addition-${seed}.csv`), () => {
    const writer = new SongWriter("english", 1 + seed);
    return [writer.header, writer.rows(1e9 + seed * songs, songs)];
  });
}

/** How many different words a corpus's lyrics have, in lower case, by DuckDB's count. It is counted once. */
export async function vocabularyOf(corpus: string): Promise<number> {
  const path = await makeOnce(`${corpus}.vocabulary`, async (path) => {
    const duckDb = await connect();
    const words = "select unnest(regexp_extract_all(lower(lyrics), '[\\pL\\pN]+')) as word from read_csv($corpus)";
    const result = await duckDb.runAndReadAll(`select count(distinct word) from (${words})`, { corpus });
    duckDb.closeSync();
    await writeFile(path, `${result.getRows()[0][0]}`);
  });
  return Number(await readFile(path, "utf8"));
}

/** The path of an archive beside a corpus, that holds it. */
export function zipOf(corpus: string): Promise<string> {
  return writeOnce(`${corpus}.zip`, () => {
    const zip = new ZipFile();
    zip.addFile(corpus, basename(corpus), { compressionLevel: 1 });
    zip.end();
    return zip.outputStream;
  });
}

/** The path of a corpus's rows as JSON Lines. As Python's json module does, it escapes all that is not ASCII. */
export function jsonLinesOf(corpus: string): Promise<string> {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return writeOnce(`${corpus}.jsonl`, async function* (): AsyncGenerator<string> {
    const duckDb = await connect();
    const lines = await duckDb.stream("select to_json(song)::text from read_csv($corpus) song", { corpus });
    for await (const rows of lines.yieldRowsJs()) yield `${rows.join("\n").replace(/[\u0080-\uffff]/g, escaped)}\n`;
    duckDb.closeSync();
  });
}

/** The path of a corpus's rows as DuckDB saves them, in row groups of 122,880 rows and pages of up to 100 MB. */
export function parquetOf(corpus: string, codec: "snappy" | "zstd"): Promise<string> {
  return makeOnce(`${corpus}.${codec}.parquet`, async (path) => {
    const duckDb = await connect();
    await duckDb.run(`copy (from read_csv($corpus)) to $path (format parquet, compression ${codec})`, { corpus, path });
    duckDb.closeSync();
  });
}

async function connect(): Promise<DuckDBConnection> {
  return (await DuckDBInstance.create(":memory:")).connect();
}

export function writeOnce(path: string, content: () => Parameters<typeof writeFile>[1]): Promise<string> {
  return makeOnce(path, (partial) => writeFile(partial, content()));
}

async function makeOnce(path: string, make: (partial: string) => Promise<void>): Promise<string> {
  if (existsSync(path)) return path;
  await make(`${path}.partial`);
  await rename(`${path}.partial`, path);
  return path;
}

function* blocks(bytes: number, variant: Variant): Generator<string | Uint8Array> {
  console.error(`Writing a corpus of ${bytes / 1e6} MB`);
  const writer = new SongWriter(variant, 1);
  yield writer.header;
  for (let written = 0, id = 1; written < bytes; id += SONGS_PER_WRITE) {
    const block = writer.rows(id, SONGS_PER_WRITE);
    written += block.length;
    yield block;
  }
}

/** Each key as many times as its share. */
function byShare(shares: [key: string, share: number][]): string[] {
  return shares.flatMap(([key, share]) => Array<string>(share).fill(key));
}

const GENRES = byShare(Object.entries(GENRE_SHARES));
const LANGUAGE_CODES = byShare(Object.entries(LANGUAGES).map(([code, { share }]) => [code, share]));

/** By language and genre, with their quotes doubled. */
const quotedStanzas = new Map<string, Buffer[]>();
let english: Map<string, string[]> | undefined;

function stanzasOf(code: string, genre: string): Buffer[] {
  let stanzas = quotedStanzas.get(code + genre);
  if (stanzas) return stanzas;
  english ??= stanzasByGenre();
  const seed = Object.keys(GENRE_SHARES).indexOf(genre);
  const texts = code === "en" ? (english.get(genre) ?? []) : generateStanzas(seed, LANGUAGES[code], FOREIGN_STANZAS);
  stanzas = texts.map((text) => Buffer.from(text.replaceAll('"', '""')));
  quotedStanzas.set(code + genre, stanzas);
  return stanzas;
}

class SongWriter {
  readonly header: string;
  private readonly random: Random;

  constructor(
    private readonly variant: Variant,
    seed: number,
  ) {
    this.header = `${COLUMNS}${variant === "unlabelled" ? "" : LANGUAGE_COLUMNS}\n`;
    this.random = new Random(seed);
  }

  rows(firstId: number, count: number): Buffer {
    return Buffer.concat(Array.from({ length: count }, (_, row) => this.row(firstId + row)).flat());
  }

  private row(id: number): Uint8Array[] {
    const { random, variant } = this;
    const genre = this.pick(GENRES);
    const code = variant === "english" ? "en" : this.pick(LANGUAGE_CODES);
    const stanzas = stanzasOf(code, genre);
    const end = Buffer.from(`",${id}${variant === "unlabelled" ? "" : `,${code}`.repeat(3)}\n`);
    const pieces: Uint8Array[] = [Buffer.from(cellsBeforeLyrics(id, genre, random))];
    let missing = LYRICS_BYTES.least + random.below(LYRICS_BYTES.most - LYRICS_BYTES.least);
    while (missing > 0) {
      const stanza = variant === "english" ? this.pick(stanzas) : this.withRareWords(this.pick(stanzas), code);
      missing -= stanza.length + BLANK_LINE.length;
      pieces.push(stanza, missing > 0 ? BLANK_LINE : end);
    }
    return pieces;
  }

  private withRareWords(stanza: Buffer, code: string): Buffer {
    const word = (): string => ` ${spell(Math.floor(RARE_WORDS ** this.random.next()), LANGUAGES[code].syllables)}`;
    return Buffer.concat([stanza, Buffer.from(Array.from({ length: RARE_WORDS_PER_STANZA }, word).join(""))]);
  }

  private pick<Item>(items: Item[]): Item {
    return items[this.random.below(items.length)];
  }
}

function cellsBeforeLyrics(id: number, genre: string, random: Random): string {
  const artist = `${genre} artist ${random.below(Math.ceil(id / SONGS_PER_NEW_ARTIST))}`;
  const year = 1960 + random.below(63);
  // A Pareto tail: most songs have a few views, and a few have millions.
  const views = Math.floor((1 - random.next()) ** (-1 / 0.6)) % 1e7;
  return `Song ${id},${genre},${artist},${year},${views},${id % 7 === 0 ? GUESTS : "{}"},"`;
}
