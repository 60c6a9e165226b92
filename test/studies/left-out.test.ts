import { expect, it } from "vitest";
import { testLake, withoutReport } from "../support/lake.ts";
import { csvOf } from "../support/studies.ts";

const STUDIES = ["genre", "pop-vs-rap", "topics"];
const SAME = "we walk the river road at night and sing of summer rain";

async function reasons(change: (row: number) => Record<string, string>, studies = STUDIES) {
  const songs = Array.from({ length: 40 }, (_, row) => ({
    title: `Song ${row}`,
    artist: `Band ${row % 8}`,
    genre: row % 2 ? "pop" : "rap",
    language: "en",
    lyrics: `${SAME} ${row}`,
    ...change(row),
  }));
  return (await testLake({ intercept: withoutReport }).run("a.csv", csvOf(songs), { studies })).studyNotes;
}

it("blames lyrics without words, and not the genres", async () => {
  const leftOut =
    "Left out of 40 rows: 40 with a notice, no words or other text in place of lyrics (is_song is false).";
  expect(await reasons(() => ({ lyrics: "... !!!" }), ["genre", "similar", "topics"])).toEqual({
    genre: `no song has usable lyrics. ${leftOut}`,
    similar: `comparing songs needs 2 that have words, and the lake has 0. ${leftOut}`,
    topics: `10 topics need 30 English songs, and the lake has 0. ${leftOut}`,
  });
});

it("counts notices, other languages and copies", async () => {
  const changes: Record<string, string>[] = [
    { lyrics: "Lyrics not available" },
    { language: "fr" },
    { title: "A", artist: "B" },
  ];
  const notes = await reasons((row) => changes[row < 30 ? 0 : row < 33 ? 1 : 2]);
  for (const study of STUDIES) expect(notes[study]).toMatch(/Left out of 40 rows: 30 with a notice.*; 6 repeating/);
  expect(notes.topics).toContain("; 3 in a language other than en, or in none that is known;");
});

it("counts lyrics that are only symbols", async () => {
  expect((await reasons(() => ({ lyrics: "♪ ♪ ♪" }), ["genre"])).genre).toContain("40 with no words in the lyrics");
});

it("reports on songs that are all one word", async () => {
  const run = await testLake().run("a.csv", "title,artist,lyrics\nA,X,love\nB,Y,love\n", { studies: ["similar"] });
  expect(run).toMatchObject({ status: "succeeded", studies: { similar: "trained" } });
});

it("blames identical lyrics, and offers no setting that cannot help", async () => {
  const reason = "the 40 songs all have the same lyrics, and testing a model needs 2 that differ";
  expect(await reasons(() => ({ lyrics: SAME }))).toEqual({
    genre: reason,
    "pop-vs-rap": reason,
    topics: expect.stringContaining("the 40 songs all have the same lyrics"),
  });
});

it("says when shared lyrics tie all the artists together", async () => {
  const { genre } = await reasons((row): Record<string, string> => (row < 8 ? { lyrics: SAME } : {}), ["genre"]);
  expect(genre).toMatch(/^the artists of the 40 songs share lyrics, .* split=random\.$/);
});
