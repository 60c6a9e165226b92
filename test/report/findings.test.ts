import { describe, expect, it } from "vitest";
import { Random } from "../../lib/ml/random.ts";
import { csvOf } from "../support/studies.ts";
import { themeWord } from "../support/themes.ts";
import { findingsOn } from "./findings.ts";

interface Act {
  year: number;
  /** The chance that a line has "love", and not "hate". */
  mood: number;
  genre?: string;
  language?: string;
}

/** Every song of an artist has the artist's year, genre and mood, and 12 lines. */
function songsOf(seed: number, artists: number, each: number, actOf: (random: Random, artist: number) => Act) {
  const random = new Random(seed);
  return Array.from({ length: artists }).flatMap((_, artist) => {
    const { year, mood, genre = "pop", language = "en" } = actOf(random, artist);
    const line = () =>
      `${random.next() < mood ? "love" : "hate"} ${themeWord(random.below(9), random.below(40))} ${themeWord(9, random.below(40))}`;
    return Array.from({ length: each }, (_, song) => ({
      title: `Song ${song}`,
      artist: `Act ${seed} ${artist}`,
      year,
      genre,
      language,
      lyrics: Array.from({ length: 12 }, line).join("\n"),
    }));
  });
}

const darkening = (seed: number) =>
  csvOf(songsOf(seed, 200, 2, (_, artist) => ({ year: 1960 + (artist % 50), mood: 0.8 - (artist % 50) / 100 })));
const steady = (seed: number, first: number, years: number, mood: number) =>
  csvOf(songsOf(seed, 150, 2, (_, artist) => ({ year: first + (artist % years), mood })));

it("leads with a change that was planted, and claims no other", async () => {
  const { cards, contrasts } = await findingsOn({ "a.csv": darkening(1) });
  expect(contrasts).toEqual([cards[0]]);
  expect(cards[0]).toMatch(/^Darker lyrics: .* fell from \d\.\d\d in the 1960s to −\d\.\d\d in the 2000s\.$/);
});

it.each([1, 2, 3])("claims nothing where artists differ but years and genres do not (seed %i)", async (seed) => {
  const songs = songsOf(seed, 40, 25, (random) => ({
    year: 1960 + random.below(50),
    genre: ["pop", "rap", "rock", "folk"][random.below(4)],
    mood: random.next(),
  }));
  const { cards, contrasts } = await findingsOn({ "a.csv": csvOf(songs) });
  expect(contrasts).toEqual([]);
  expect(cards[0]).toMatch(/^No clear change/);
});

it("finds a change in the songs of a single artist", async () => {
  const { contrasts } = await findingsOn({
    "a.csv": darkening(1).replace(/"Song (\d)","Act 1 (\d+)"/g, '"Song $1 $2","Ada"'),
  });
  expect(contrasts).toEqual([expect.stringMatching(/^Darker lyrics/)]);
});

describe("a change across several files", () => {
  it("is said to hold if each file shows it", async () => {
    const { contrasts } = await findingsOn({ "a.csv": darkening(1), "b.csv": darkening(2) });
    expect(contrasts).toEqual([expect.stringMatching(/^Darker lyrics: .* It holds within the files too\.$/)]);
  });

  it("is put down to their mix if neither does", async () => {
    const { cards, contrasts } = await findingsOn({
      "a.csv": steady(1, 1960, 40, 0.8),
      "b.csv": steady(2, 1985, 40, 0.3),
    });
    expect(contrasts).toEqual([]);
    expect(cards[0]).toMatch(/^Only the mix of files: Over the years, the sentiment of English lyrics fell/);
  });

  it("is left open if each file is of one year", async () => {
    const { cards, contrasts } = await findingsOn({
      "a.csv": steady(1, 1960, 1, 0.8),
      "b.csv": steady(2, 2000, 1, 0.3),
    });
    expect(contrasts).toEqual([]);
    expect(cards[0]).toMatch(/^Perhaps the mix of files/);
  });

  it("is told of the one file that has it, although the mix turns it round", async () => {
    const { contrasts } = await findingsOn({ "a.csv": darkening(1), "b.csv": steady(2, 2010, 10, 0.95) });
    expect(contrasts).toEqual([
      expect.stringMatching(/^Darker lyrics: In a\.csv, .* together it rose .* That is mostly the mix of files\.$/),
    ]);
  });
});

describe("the sentiment of genres", () => {
  const twoGenres = (languageOf: (artist: number) => string) =>
    csvOf(
      songsOf(1, 600, 1, (_, artist) => ({
        year: 2000,
        language: languageOf(artist),
        ...(artist % 2 ? { genre: "gospel", mood: 0.9 } : { genre: "funk", mood: 0.1 }),
      })),
    );

  it("is compared in English songs", async () => {
    const { contrasts } = await findingsOn({ "a.csv": twoGenres(() => "en") });
    expect(contrasts[0]).toMatch(/^Gospel is brighter than funk/);
  });

  it("is neither compared nor drawn where the English songs are strays", async () => {
    const { contrasts, document } = await findingsOn({ "a.csv": twoGenres((artist) => (artist < 50 ? "en" : "pt")) });
    expect(contrasts).toEqual([]);
    const panels = [...document.querySelectorAll("#lyrics .panels b")].map(({ textContent }) => textContent);
    expect(panels).toEqual(["Repetition", "Vocabulary", "Length", "Line length"]);
  });
});

it("tells a playlist's owner its genres, moods and years", async () => {
  const { cards } = await findingsOn({
    "list.csv": `Track Name,Artist Name(s),Genres,Release Date,Valence,Energy
Up,Ada,"indie,folk",1998-01-01,0.9,0.9
Down,Bo,indie,2011-01-01,0.1,0.1
Left,Cy,"jazz,indie,folk",2012-01-01,0.5,0.5
Right,Di,,2019-01-01,0.7,0.8
`,
  });
  expect(cards.slice(0, 3)).toEqual([
    "100% indie: Of the tracks with a genre, 100% are indie, 67% are folk, 33% are jazz.",
    "75% happy: By valence and energy, 75% of the tracks sound cheerful and energetic, and 25% dark and quiet.",
    "75% from the 2010s: The releases run from 1998 to 2019, and their median year is 2011.",
  ]);
});
