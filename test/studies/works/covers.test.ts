import { expect, it } from "vitest";
import { Random } from "../../../lib/ml/random.ts";
import { findCovers, LEAST_SCORE } from "../../../lib/studies/works/covers.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { csvOf } from "../../support/studies.ts";
import { songData, type TestSong } from "../fixtures.ts";
import { exactPairs } from "./exact-covers.ts";

const random = new Random(1);
const words = (count: number) => Array.from({ length: count }, () => `la${random.below(500)}`);
const text = (count = 80) => words(count).join(" ");
const TEXT = text();

type Song = Omit<TestSong, "genre"> & { featured_artists?: string[] };

/** The songs' ids are their places. */
async function coversOf(songs: Song[], options?: Parameters<typeof findCovers>[2], partRows?: number) {
  const rows = songs.map((song, at) => ({ genre: null, song_id: `${at}`, title: "Rain", ...song }));
  const pairs: number[][] = [];
  const data = await songData(rows, { partRows });
  const facts = await findCovers(data, (cover) => pairs.push(Object.values(cover).map(Number)), options);
  return { pairs, facts };
}

it("gives the pairs and scores of an exact comparison, however the rows are cut and in however many passes", async () => {
  const originals = Array.from({ length: 30 }, () => words(100));
  const songs = Array.from({ length: 120 }, (_, at) => {
    const changed = [0, 0.03, 0.08, 0.6][at % 4];
    const lyrics = originals[at >> 2].map((word) => (random.next() < changed ? words(1)[0] : word)).join(" ");
    return { artist: `Band ${at}`, lyrics, order: random.next() };
  }).sort((a, b) => a.order - b.order);
  const lyrics = songs.map((song) => song.lyrics);
  const exact = exactPairs(lyrics, LEAST_SCORE).map((pair) => [
    pair.earlier,
    pair.later,
    expect.closeTo(pair.score, 2.9),
  ]);
  expect(exact).toHaveLength(90);
  expect(await coversOf(songs)).toEqual({ pairs: exact, facts: { covers: 90 } });
  const { pairs } = await coversOf(songs, { heldCells: 1000 }, 7);
  expect(pairs).not.toEqual(exact);
  expect(pairs.sort((a, b) => a[1] - b[1] || a[0] - b[0])).toEqual(exact);
});

it.each<[string, Partial<Song>, Partial<Song>]>([
  ["an artist's own remix", { artist: "The Gulls" }, { artist: "GULLS", title: "Rain (Club Remix)" }],
  ["a guest in the credit", { artist: "Ada Vale" }, { artist: "Bo Reed Featuring Ada Vale" }],
  ["a guest in the title", { artist: "Ada Vale" }, { artist: "Bo Reed", title: "Rain (feat. Ada Vale)" }],
  ["a guest in a column", { artist: "Bo Reed", featured_artists: ["Ada Vale"] }, { artist: "Ada Vale" }],
  ["one guest on two records", { artist: "Cy feat. Ada Vale" }, { artist: "Bo Reed feat. Ada Vale" }],
  ["another spelling of a duo", { artist: "Vale & Reed" }, { artist: "Ada Vale Bo Reed" }],
  ["a shorter name", { artist: "Young Vale" }, { artist: "Vale" }],
  ["a song without an artist", { artist: "Ada Vale" }, {}],
  ["a row that is no song", { artist: "Ada Vale" }, { artist: "Bo Reed", is_song: false }],
])("does not take %s for a cover", async (_, one, other) => {
  expect((await coversOf([one, other].map((song) => ({ lyrics: TEXT, ...song })))).pairs).toEqual([]);
});

it("pairs two leaders who both have an orchestra, the earlier year first", async () => {
  const songs = [
    { artist: "Ada Vale and His Orchestra", year: 1960, lyrics: TEXT },
    {
      artist: "Bo Reed and His Orchestra",
      year: 1950,
      lyrics: `[Intro: Bo]\n${TEXT.toUpperCase().replaceAll(" ", ",\n")}`,
    },
  ];
  expect((await coversOf(songs)).pairs).toEqual([[1, 0, 1]]);
});

it.each([
  ["a tiny text", text(15), "Rain", 0],
  ["a long text of few words", "oh la ".repeat(100), "Rain", 0],
  ["a short song", text(30), "Rain (Live)", 1],
  ["a short text under another title", text(30), "Sunday", 0],
  ["a song under another title", text(200), "Sunday", 1],
  ["a long song", text(1500), "Rain", 1],
  ["a long page under another title", text(1500), "Sunday", 0],
])("tells whether %s is a cover", async (_, lyrics, title, covers) => {
  const songs = [
    { artist: "Ada", lyrics },
    { artist: "Bo", title, lyrics },
  ];
  expect((await coversOf(songs)).facts).toEqual({ covers });
});

it.each([
  ["Cyrillic", 0x430, 30, 4, " "],
  ["Korean", 0xac00, 300, 2, " "],
  ["Chinese", 0x4e00, 500, 8, ""],
  ["kana", 0x3042, 45, 8, ""],
  ["Thai", 0xe01, 40, 16, ""],
  ["Khmer", 0x1780, 30, 16, ""],
])("finds a cover in %s, and tells it from other songs", async (_, first, letters, length, otherSpace) => {
  const piece = () => String.fromCodePoint(...Array.from({ length }, () => first + random.below(letters)));
  const texts = Array.from({ length: 10 }, () => Array.from({ length: 40 }, piece));
  const cover = texts[3].map((own, at) => (at % 15 === 0 ? piece() : own)).join(otherSpace);
  const songs = [...texts.map((pieces) => pieces.join(" ")), cover].map((lyrics, at) => ({
    artist: `Band ${at}`,
    lyrics,
  }));
  expect((await coversOf(songs)).pairs).toEqual([[3, 10, expect.any(Number)]]);
});

it("pairs each song of a crowd with the first 50, and says how many that leaves short", async () => {
  const { facts } = await coversOf(Array.from({ length: 70 }, (_, at) => ({ artist: `Band ${at}`, lyrics: TEXT })));
  expect(facts).toEqual({ covers: (51 * 50) / 2 + 19 * 50, songsWithCoversCapped: 19 });
});

it("is written by the study works, across files", async () => {
  const { run, query } = testLake({ intercept: withoutReport });
  await run("a.csv", csvOf([{ title: "Rain", artist: "Ada", language: "en", lyrics: TEXT }]), { studies: ["works"] });
  expect(await query("select * from covers")).toEqual([]);
  await run("b.csv", csvOf([{ title: "Rain", artist: "Bo", language: "en", lyrics: TEXT }]), { studies: ["works"] });
  const named = "covers c join songs a on c.song_id = a.song_id join songs b on c.other_song_id = b.song_id";
  expect(await query(`select a.artist, b.artist as other, score from ${named}`)).toEqual([
    { artist: "Ada", other: "Bo", score: 1 },
  ]);
});
