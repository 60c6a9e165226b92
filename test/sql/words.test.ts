import { expect, it } from "vitest";
import { logOddsScore } from "../../lib/ml/proportions.ts";
import { findingsOn } from "../report/findings.ts";
import { csvOf } from "../support/studies.ts";

/** Songs by as many artists, of which the first `songs` have the word. */
function songsWith(
  word: string,
  songs: number,
  of: number,
  cells: { year: number; genre?: string; language?: string },
) {
  return Array.from({ length: of }, (_, song) => ({
    artist: `${word} ${cells.year} ${song}`,
    genre: "pop",
    language: "en",
    ...cells,
    lyrics: `night road ${song < songs ? `${word} ${word} these ain't` : ""}`,
  }));
}

const EARLY = songsWith("darling", 150, 200, { year: 1961, genre: "soul" });
const LATE = songsWith("club", 100, 200, { year: 2005, genre: "rap" });

it("counts songs for the words that changed and that set a group apart, without stop words or other languages", async () => {
  const spanish = songsWith("corazón", 150, 150, { year: 2005, genre: "rap", language: "es" });
  const { client, contrasts } = await findingsOn({ "a.csv": csvOf([...EARLY, ...LATE, ...spanish]) }, ["words"]);
  const score = (songs: number) => Number(logOddsScore({ songs, of: 200 }, { songs: 0, of: 200 }).toFixed(2));
  const years = { rank: 1, early_until: 1961, late_from: 2005, score_within_sources: null };
  expect(await client.query({ name: "word-changes" })).toEqual([
    { change: "rose", word: "club", early_share: 0, late_share: 0.5, score: score(100), ...years },
    { change: "fell", word: "darling", early_share: 0.75, late_share: 0, score: -score(150), ...years },
  ]);
  const club = { rank: 1, word: "club", songs: 100, share: 0.5, other_share: 0, score: score(100) };
  const darling = { rank: 1, word: "darling", songs: 150, share: 0.75, other_share: 0, score: score(150) };
  expect(await client.query({ name: "distinctive-by-genre" })).toEqual([
    { genre: "rap", ...club },
    { genre: "soul", ...darling },
  ]);
  expect(await client.query({ name: "distinctive-by-decade" })).toEqual([
    { decade: 1960, ...darling },
    { decade: 2000, ...club },
  ]);
  expect(contrasts).toEqual(
    expect.arrayContaining([
      "Words on the rise: “club” is in 0% of the songs up to 1961, and in 50% since 2005.",
      "Words in decline: “darling” is in 75% of the songs up to 1961, and in 0% since 2005.",
      "The words of soul: “darling” is in 75% of the soul songs, and in 0% of the others.",
    ]),
  );
});

it("credits no word with a rise that only the mix of files makes", async () => {
  const footer = [2010, 2020].flatMap((year) => songsWith("embed", 200, 200, { year, genre: "" }));
  const files = { "a.csv": csvOf([...EARLY, ...LATE]), "b.csv": csvOf(footer) };
  const { client, contrasts, document } = await findingsOn(files, ["words"]);
  expect(contrasts.filter((card) => card.includes("embed"))).toEqual([]);
  const rows = [...document.querySelectorAll("#words tr")].map((row) => [...row.children].map((td) => td.textContent));
  expect(rows).toContainEqual(["embed", "0%", "100%", "Not clearly"]);
  expect(rows).toContainEqual(["darling", "38%", "0%", "Also"]);
  expect(await client.query({ name: "word-changes", sources: ["a.csv"] })).toMatchObject([
    { word: "club" },
    { word: "darling" },
  ]);
});
