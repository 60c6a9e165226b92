import { readdirSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import type { LakeClient, Progress } from "../../lib/api/types.ts";
import { logOddsScore, wilsonInterval } from "../../lib/ml/proportions.ts";
import { Random } from "../../lib/ml/random.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { csvOf } from "../support/studies.ts";
import { referenceLines } from "../text/reference.ts";

const WORDS = { studies: ["words"] };
const newLake = () => testLake({ intercept: withoutReport });

async function lakeOf(rows: Record<string, string | number | null>[]) {
  const lake = newLake();
  await lake.run("songs.csv", csvOf(rows), WORDS);
  return lake;
}

describe.each([
  ["with the index", [WORDS, WORDS, WORDS]],
  ["without an index", [{}, {}, {}]],
  ["with an index of some files", [WORDS, {}, {}]],
])("%s", (_, options) => {
  const PIECES = [
    ..."la la La love LOVE lovely you you're you’re won't 24 coração corac\u0327a\u0303o coracao".split(" "),
    ..."любовь ЛЮБОВЬ 愛 愛してる 사랑 unforgettable unforgettably frее free".split(" "),
  ];
  const GAPS = [" ", " ", " ", ", ", "\n", "\n\n", "-", "' ", " [Chorus: love] ", " [la\nla] ", "\r\n"];
  const phrases = fc
    .array(fc.constantFrom(...PIECES, "absent"), { minLength: 1, maxLength: 3 })
    .map((p) => p.join(" "));
  const CONDITIONS = [
    { where: undefined, meets: () => true },
    { where: "genre = 'pop' or year < 1990", meets: (s: Song) => s.genre === "pop" || (s.year ?? 9999) < 1990 },
  ];
  type Song = { song_id: string; title: string; year: number | null; genre: string | null; lyrics: string };
  let client: LakeClient;
  let songs: Song[];

  const wordsIn = (text: string) => referenceLines(text).flat();
  function timesIn(text: string, phrase: string) {
    const [words, wanted] = [wordsIn(text), wordsIn(phrase)];
    return words.filter((_, start) => wanted.every((word, at) => words[start + at] === word)).length;
  }

  beforeAll(async () => {
    const random = new Random(18);
    const pick = <Item>(items: Item[]) => items[random.below(items.length)];
    const text = (pieces: number) => Array.from({ length: pieces }, () => pick(PIECES) + pick(GAPS)).join("");
    const lake = newLake();
    for (const [file, name] of ["b.csv", "a.csv", "c.csv"].entries()) {
      const rows = Array.from({ length: 60 }, (_, row) => ({
        title: `${pick(PIECES)} ${file}${row}`,
        artist: `Artist ${row % 7}`,
        year: pick([1979, 1985, 1989, 1990, 2004, null]),
        genre: pick(["pop", "rock", "samba", null]),
        lyrics: row === 9 ? "love you ".repeat(3000) : `la ${text(1 + random.below(40))}`,
      }));
      await lake.run(name, csvOf(rows), { ...options[file], rangeBytes: 6000 });
    }
    client = lake.client;
    songs = await client.query("select * from songs where is_song order by source, byte_offset");
    expect(songs).toHaveLength(177);
  });

  it("search equals a plain count", async () => {
    const property = fc.asyncProperty(phrases, fc.constantFrom(...CONDITIONS), async (phrase, { where, meets }) => {
      const expected = songs
        .filter(meets)
        .map((song) => ({ song, times: timesIn(song.lyrics, phrase), titled: Math.sign(timesIn(song.title, phrase)) }))
        .filter(({ times }) => times > 0)
        .sort((a, b) => b.titled - a.titled || b.times - a.times);
      const found = await client.search(phrase, { where, top: 7 });
      expect(found.total).toBe(expected.length);
      expect(found.songs.map(({ song_id }) => song_id)).toEqual(expected.slice(0, 7).map(({ song }) => song.song_id));
      for (const [rank, { line }] of found.songs.entries()) {
        expect(expected[rank].song.lyrics).toContain(line);
        expect(timesIn(line, phrase)).toBeGreaterThan(0);
      }
    });
    await fc.assert(property, { seed: 18, numRuns: 40 });
  });

  it("trend equals a plain count", async () => {
    const GROUP_OF = {
      year: ({ year }: Song) => year,
      decade: ({ year }: Song) => year && year - (year % 10),
      genre: ({ genre }: Song) => genre,
    };
    const property = fc.asyncProperty(
      fc.uniqueArray(phrases, { minLength: 1, maxLength: 3 }),
      fc.constantFrom("year", "decade", "genre"),
      fc.constantFrom(...CONDITIONS),
      async (terms, by, { where, meets }) => {
        const chosen = songs.filter(meets);
        const groups = [...new Set(chosen.map<unknown>(GROUP_OF[by]))].filter((group) => group !== null).sort();
        const expected = terms.flatMap((term) =>
          groups.map((group) => {
            const all = chosen.filter((song) => GROUP_OF[by](song) === group);
            const [some, of] = [all.filter(({ lyrics }) => timesIn(lyrics, term) > 0).length, all.length];
            return { term, group, songs: some, of, share: some / of, ...wilsonInterval(some, of) };
          }),
        );
        expect(await client.trend(terms, { by, where })).toEqual(expected);
      },
    );
    await fc.assert(property, { seed: 18, numRuns: 25 });
  });

  it.each([
    [undefined, (song: Song) => song.genre !== "pop"],
    ["year > 1985", (song: Song) => song.genre !== "pop" && (song.year ?? 0) > 1985],
  ])("distinctive equals a plain count, against %s", async (against, isOther) => {
    const sides = [songs.filter(({ genre }) => genre === "pop"), songs.filter(isOther)];
    const expected = [...new Set(songs.flatMap(({ lyrics }) => wordsIn(lyrics)))]
      .map((word) => {
        const [a, b] = sides.map((side) => ({
          songs: side.filter(({ lyrics }) => wordsIn(lyrics).includes(word)).length,
          of: side.length,
        }));
        return { word, score: logOddsScore(a, b), songs: a.songs };
      })
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score || (a.word < b.word ? -1 : 1));
    expect(expected.length).toBeGreaterThan(3);
    expect(await client.distinctive({ where: "genre = 'pop'", against, top: 3 })).toEqual(expected.slice(0, 3));
    expect(await client.distinctive({ where: "genre = 'pop'", against, top: 99 })).toEqual(expected);
  });

  it.runIf(options[2] === WORDS)(
    "word_counts equals a plain count, with one row per word, year and genre",
    async () => {
      const expected = new Map<string, number>();
      for (const { lyrics, year, genre } of songs) {
        for (const word of new Set(wordsIn(lyrics))) {
          const key = JSON.stringify([word, year, genre]);
          expected.set(key, (expected.get(key) ?? 0) + 1);
        }
      }
      const rows = await client.query("select * from word_counts");
      expect(rows.map(({ word, year, genre, songs }) => [JSON.stringify([word, year, genre]), songs]).sort()).toEqual(
        [...expected].sort(),
      );
    },
  );
});

it("ranks by the title, then by how often the phrase is sung, then by views", async () => {
  const { client } = await lakeOf([
    { title: "Quiet", views: 1, lyrics: "blue moon" },
    { title: "Viewed", views: 5_000_000_000, lyrics: "a blue moon" },
    { title: "Twice", views: 0, lyrics: "blue moon, blue moon" },
    { title: "The Blue Moon", views: null, lyrics: "that blue moon" },
    { title: "Blue Moon Again", views: 9, lyrics: "only in its title" },
  ]);
  const { total, songs } = await client.search("Blue Moon");
  expect([total, ...songs.map(({ title }) => title)]).toEqual([4, "The Blue Moon", "Twice", "Viewed", "Quiet"]);
});

it("finds no phrase across two songs", async () => {
  const { client } = await lakeOf([{ lyrics: "we say hello" }, { lyrics: "goodbye we say" }]);
  expect(await client.search("hello goodbye")).toEqual({ total: 0, songs: [] });
});

it("finds words inside the runs of scripts that have no spaces", async () => {
  const lines = ["ฉันรักเธอมาก", "ฉัน รัก เขา", "ป่ารกมาก", "我爱你中国", "君を愛してるよ", "ຂ້ອຍຮັກເຈົ້າ"];
  const { client } = await lakeOf(lines.map((line, row) => ({ title: row, year: 2000, lyrics: `oh oh\n${line}` })));
  const found = async (phrase: string) => (await client.search(phrase)).songs.map(({ line }) => lines.indexOf(line));
  const phrases = ["รัก", "ฉันรัก", "รัก เธอ", "รก", "oh ป่า", "爱你", "你爱", "愛してる", "ຮັກ"];
  expect(await Promise.all(phrases.map(found))).toEqual([[0, 1], [0, 1], [0], [2], [-1], [3], [], [4], [5]]);
  expect(await client.trend("รัก")).toMatchObject([{ group: 2000, songs: 2, of: 6 }]);
});

it("does not let one song's chorus make a word distinctive", async () => {
  const { client } = await lakeOf(
    Array.from({ length: 40 }, (_, row) => ({
      title: row,
      artist: row < 8 ? "Ana" : "Bo",
      lyrics: `we sing ${row < 6 ? "whiskey" : ""} ${row === 7 ? "umbrella ".repeat(300) : ""}`,
    })),
  );
  expect(await client.distinctive({ where: "artist = 'Ana'" })).toMatchObject([{ word: "whiskey", songs: 6 }]);
});

it("follows a replaced source and a removed one, and does without a damaged index", async () => {
  const lake = newLake();
  const titles = async () => (await lake.client.search("rain")).songs.map(({ title }) => title);
  await lake.run("a.csv", "title,lyrics\nOld,rain on me\n");
  await lake.run("b.csv", "title,lyrics\nOther,the rain falls\n", WORDS);
  await lake.run("a.csv", "title,lyrics\nDry,sun on me\nNew,rain again\n");
  expect(await titles()).toEqual(["New", "Other"]);
  await lake.train("words");
  const files = readdirSync(join(lake.folder, "models"), { recursive: true, encoding: "utf8" });
  const segments = files.filter((name) => name.endsWith(".bin"));
  expect(segments).not.toEqual([]);
  for (const name of segments) truncateSync(join(lake.folder, "models", name), 100);
  expect(await titles()).toEqual(["New", "Other"]);
  await lake.client.remove("b.csv");
  expect(await titles()).toEqual(["New"]);
});

it("counts from the index alone, and names the source whose lyrics are lost", async () => {
  const { client, folder } = await lakeOf([{ year: 1999, lyrics: "rain on me" }]);
  rmSync(join(folder, "cleaned/songs"), { recursive: true });
  expect(await client.trend("rain")).toMatchObject([{ group: 1999, songs: 1 }]);
  await expect(client.search("rain")).rejects.toThrow(/^songs\.csv: .* is missing/);
});

it("keeps common words in every source, beside the number of songs", async () => {
  const lake = newLake();
  const song = (row: number) => ({ title: row, lyrics: `sun ${row < 3 ? "moon" : ""} ${row < 1 ? "star" : ""}` });
  await lake.run("large.csv", csvOf(Array.from({ length: 800 }, (_, row) => song(row))));
  await lake.run("small.csv", "title,lyrics\nA,star sky\nB,star sky\n", WORDS);
  const rows = await lake.query(
    "select source, word, sum(songs) as songs from common_words group by 1, 2 order by 1, 2",
  );
  expect(rows.map((row) => Object.values(row).join(" "))).toEqual([
    "large.csv  800",
    "large.csv star 1",
    "large.csv sun 800",
    "small.csv  2",
    "small.csv star 2",
  ]);
});

it("says what it cannot answer, and what it leaves out", async () => {
  const { client } = await lakeOf([
    { title: "A", year: 1999, lyrics: "rain on me" },
    { title: "B", year: null, lyrics: "rain again" },
  ]);
  await expect(client.search("?! [Chorus]")).rejects.toThrow('"?! [Chorus]" has no words');
  await expect(client.trend([])).rejects.toThrow("Give a word or a phrase");
  await expect(client.trend("rain", { by: "week" as "year" })).rejects.toThrow('by must be "year" or');
  await expect(client.search("rain", { where: "yeer = 1" })).rejects.toThrow(/^--where "yeer = 1": .*yeer/s);
  await expect(client.distinctive({ where: "year = 1" })).rejects.toThrow("No song meets --where");
  await expect(client.distinctive({ where: "true" })).rejects.toThrow("Every song meets --where");
  await expect(client.distinctive({ where: "true", against: "year = 1999" })).rejects.toThrow("none to compare with");

  const events: Progress[] = [];
  const onProgress = (event: Progress) => void events.push(event);
  await client.trend("rain", { onProgress });
  expect(await newLake().client.search("rain", { onProgress })).toEqual({ total: 0, songs: [] });
  expect(events).toMatchObject([
    { message: "Left out: 1 song without a year." },
    { message: expect.stringContaining("has no songs") },
  ]);
});
