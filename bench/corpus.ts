import { existsSync } from "node:fs";
import { rename, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { type DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
import { ZipFile } from "yazl";
import { Random } from "../lib/ml/random.ts";
import { GENRE_SHARES, HAS_REAL_SONGS, stanzasByGenre } from "./stanzas.ts";

const HEADER = "title,tag,artist,year,views,features,lyrics,id,language_cld3,language_ft,language\n";
const GUESTS = '"{""Guest, Jr."",""Second Guest""}"';
const BLANK_LINE = Buffer.from("\n\n");
const SONGS_PER_WRITE = 500;
/** A song gets stanzas until it is this long, which makes rows about as long as the Kaggle file's. */
const LYRICS_BYTES = { least: 300, most: 2600 };
const SONGS_PER_NEW_ARTIST = 40;

/** The path of a CSV shaped like Kaggle's Genius file. It is made on first use, and the same every time. */
export function corpusIn(folder: string, megabytes: number): Promise<string> {
  const path = join(folder, `${HAS_REAL_SONGS ? "real" : "generated"}-${megabytes}.csv`);
  return writeOnce(path, () => blocks(megabytes * 1e6));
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
  console.error(`Writing ${path}`);
  await make(`${path}.partial`);
  await rename(`${path}.partial`, path);
  return path;
}

function* blocks(bytes: number): Generator<Uint8Array> {
  const random = new Random(1);
  const pick = <Item>(items: Item[]): Item => items[random.below(items.length)];
  const genres = [...stanzasByGenre()].flatMap(([genre, texts]) => {
    const stanzas = texts.map((text) => Buffer.from(text.replaceAll('"', '""')));
    return Array.from({ length: GENRE_SHARES[genre] }, () => ({ genre, stanzas }));
  });
  yield Buffer.from(HEADER);
  for (let written = 0, id = 1; written < bytes; ) {
    const pieces: Uint8Array[] = [];
    for (const end = id + SONGS_PER_WRITE; id < end; id++) {
      const { genre, stanzas } = pick(genres);
      pieces.push(Buffer.from(cellsBeforeLyrics(id, genre, random)));
      let missing = LYRICS_BYTES.least + random.below(LYRICS_BYTES.most - LYRICS_BYTES.least);
      while (missing > 0) {
        const stanza = pick(stanzas);
        missing -= stanza.length + BLANK_LINE.length;
        pieces.push(stanza, missing > 0 ? BLANK_LINE : Buffer.from(`",${id},en,en,en\n`));
      }
    }
    const block = Buffer.concat(pieces);
    written += block.length;
    yield block;
  }
}

function cellsBeforeLyrics(id: number, genre: string, random: Random): string {
  const artist = `${genre} artist ${random.below(Math.ceil(id / SONGS_PER_NEW_ARTIST))}`;
  const year = 1960 + random.below(63);
  // A Pareto tail: most songs have a few views, and a few have millions.
  const views = Math.floor((1 - random.next()) ** (-1 / 0.6)) % 1e7;
  return `Song ${id},${genre},${artist},${year},${views},${id % 7 === 0 ? GUESTS : "{}"},"`;
}
