import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Random } from "../../lib/ml/random.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { describeShared, shared } from "../support/shared.ts";
import { csvOf } from "../support/studies.ts";
import { findingsOn } from "./findings.ts";

type Song = { title: string; artist: string; lyrics: string; year: number | null; genre: string | null };

const fileOf = (name: string) => readFileSync(shared("data", "songs", name));

/** Gives each song, or all songs of an artist together, the year and the genre of songs drawn at random. */
async function shuffled(name: string, by: "song" | "artist") {
  const { run, client } = testLake({ intercept: withoutReport });
  await run(name, fileOf(name));
  const songs = await client.query<Song>("select title, artist, lyrics, year, genre from songs order by byte_offset");
  const random = new Random(1);
  const draw = () => ({ year: songs[random.below(songs.length)].year, genre: songs[random.below(songs.length)].genre });
  const ofArtist = new Map(songs.map(({ artist }) => [artist, draw()]));
  return csvOf(songs.map((song) => ({ ...song, ...(by === "song" ? draw() : ofArtist.get(song.artist)) })));
}

describeShared("the findings", () => {
  it("on billboard-year-end are the published ones", async () => {
    const { contrasts } = await findingsOn({ "hits.csv": fileOf("billboard-year-end.csv") }, ["words"]);
    expect(contrasts).toEqual(
      expect.arrayContaining([
        "More repetitive: The share of repeated lines rose from 29% in the 1950s to 42% in the 2010s.",
        "Darker lyrics: The sentiment of English lyrics fell from 1.03 in the 1950s to 0.52 in the 2010s.",
        expect.stringMatching(/^Words in decline: “darling”/),
      ]),
    );
  });

  it.each([
    ["billboard-year-end.csv", "song"],
    ["billboard-year-end.csv", "artist"],
    ["genius-six-genres.csv", "song"],
  ] as const)("on %s, shuffled by %s, claim no change or difference", async (name, by) => {
    const { cards, contrasts, document } = await findingsOn({ "a.csv": await shuffled(name, by) }, ["words"]);
    expect(contrasts).toEqual([]);
    expect(cards[0]).toMatch(/^No clear change/);
    expect(document.querySelectorAll("#words table")).toHaveLength(0);
  });

  it("on Portuguese lyrics say nothing of sentiment or rhyme", async () => {
    const { cards } = await findingsOn({ "a.csv": fileOf("portuguese-semicolons.csv") }, ["words"]);
    expect(cards.filter((card) => /sentiment|rhyme|bright/.test(card))).toEqual([]);
    expect(cards[0]).toMatch(/^The words of gospel: “deus”/);
  });
});
