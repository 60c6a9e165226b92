import { hash } from "node:crypto";
import { sourceOf } from "../../lib/bytes.ts";
import { songFeatures } from "../../lib/datasets/song-features.ts";
import { songs as songsTable } from "../../lib/datasets/songs.ts";
import { LakeData } from "../../lib/lake/lake-data.ts";
import { partKey } from "../../lib/lake/table.ts";
import { Random } from "../../lib/ml/random.ts";
import { ParquetBuilder } from "../../lib/parquet/writer.ts";
import { study as genre } from "../../lib/studies/genre.ts";
import { parseSettings } from "../../lib/studies/settings.ts";
import type { ModelCard, Study, StudyContext } from "../../lib/studies/study.ts";
import { describeSong } from "../../lib/text/describe-song.ts";
import { memoryBuckets } from "../support/memory-store.ts";

export interface TestSong {
  lyrics: string;
  genre: string | null;
  title?: string;
  artist?: string;
  year?: number;
  is_song?: boolean;
}

/** Made-up songs. A share of each one's words belongs to its genre, as `rap3` does, and the rest to all genres. */
export function madeUpSongs(sizes: Record<string, number>, { share = 0.2, seed = 1 } = {}): TestSong[] {
  const random = new Random(seed);
  return Object.entries(sizes).flatMap(([name, size]) =>
    Array.from({ length: size }, (_, number) => {
      const word = () => (random.next() < share ? `${name}${random.below(8)}` : `la${random.below(150)}`);
      const lyrics = Array.from({ length: 6 }, () => Array.from({ length: 5 }, word).join(" ")).join("\n");
      return { lyrics, genre: name, title: `${name} song ${number}`, artist: `${name} artist ${number >> 2}` };
    }),
  );
}

/** The songs as published tables, cut into Parquet parts and row groups. */
export async function songLake(songs: TestSong[], { partRows = 5000, groupRows = partRows } = {}) {
  const rows = songs.map((song) => {
    const known = { title: null, artist: null, year: null, is_song: true, ...song, lyrics: Buffer.from(song.lyrics) };
    return { ...known, ...describeSong(known) } as Record<string, unknown>;
  });
  const buckets = memoryBuckets();
  for (const table of [songsTable, songFeatures]) {
    for (const [number, part] of chunks(rows, partRows).entries()) {
      const file = new ParquetBuilder(table.columns);
      for (const group of chunks(part, groupRows)) {
        const cells = Object.keys(table.columns).map((column) => [column, group.map((row) => row[column] ?? null)]);
        file.append(Object.fromEntries(cells));
      }
      await buckets[table.zone].put(partKey(table, "run", number), file.finish());
    }
  }
  const source = {
    name: "songs.csv",
    kind: "songs",
    run: "run",
    tables: ["songs", "song_features"],
    rows: { kept: rows.length },
  };
  return { buckets, data: new LakeData(buckets, { sources: [source as LakeData["sources"][number]] }) };
}

export async function songData(...args: Parameters<typeof songLake>) {
  return (await songLake(...args)).data;
}

export async function trainOn(data: Promise<LakeData>, settings: Record<string, string> = {}, study: Study = genre) {
  const files = new Map<string, Uint8Array>();
  const output = {
    put: async (name: string, bytes: Uint8Array) => void files.set(name, bytes),
    addPart: async () => {},
  };
  const context = { data: await data, output } as Partial<StudyContext> as StudyContext;
  const result = await study.train(context, parseSettings(study, settings));
  const get = async (name: string) => files.get(name) ?? Promise.reject(new Error(`No ${name}`));
  const stored = {
    card: { study: study.name } as ModelCard,
    get,
    open: async (name: string) => sourceOf(await get(name)),
  };
  const predictor = await study.predictor?.(stored);
  const [majority, original, selected] = result.models;
  return {
    ...result,
    majority,
    original,
    selected,
    saved: hash("sha256", Buffer.concat([...files.values()])),
    predict: (lyrics: string, more: object = {}, explain = false) =>
      predictor?.predict({ lyrics: Buffer.from(lyrics), ...more }, { explain }),
  };
}

function chunks<Item>(items: Item[], size: number) {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}
