import { beforeAll, expect, it } from "vitest";
import { type Analyse, lakeWith } from "./analyse.ts";

// In AFINN-111, "love" and "happy" are 3, and "hate" and "bad" are -3.
const SONGS = `title,artist,genre,year,views,language,lyrics
Love,Ada,pop,1969,10,en,love the open road
Two,Ada,pop,1970,20,en,happy love for us
Three,Bo,pop,1979,20,en,"night and day
night and day"
Hate,Cy,rap,1979,1000,fr,hate the bad rain on the long way home
Five,cy,rap,1979,,en,one two three four
Six,,,,,en,love the open road
Broken,Bo,pop,1980,5,en,
`;

const ARTISTS = `artist_mb,country_mb,tags_mb
ADA,Ireland,folk; rock
Ada,Chile,jazz
Bo,Ireland,
Cy,France,rock
`;

let analyse: Analyse;
beforeAll(async () => {
  const again = "title,artist,language,lyrics\nLOVE!,Ada,en,other words this time\n";
  analyse = await lakeWith({ "a.csv": SONGS, "b.csv": again, "artists.csv": ARTISTS });
});

// biome-ignore format: a row of the table is one line
it.each([
  ["song-count", [[7, 0, 2, 1969, 1979]]],
  ["distinct-artists", [[4]]],
  ["top-artists", [["Ada", 3], ["Bo", 1], ["Cy", 1], ["cy", 1]]],
  ["commonest-year", [[1979, 3]]],
  ["songs-per-year", [[1969, 1], [1970, 1], [1979, 3]]],
  ["songs-per-language", [["en", 6], ["fr", 1]]],
  ["year-and-views", [["year", 5, 1975.2, 5.22, 1969, 1970, 1979, 1979, 1979], ["views", 4, 262.5, 491.69, 10, 10, 20, 20, 1000]]],
  ["views-by-year", [[1969, 1, 10, 10, 10], [1970, 1, 20, 20, 20], [1979, 2, 510, 20, 1000]]],
  ["songs-per-genre", [["pop", 3, 0.6], ["rap", 2, 0.4]]],
  ["songs-per-genre-and-decade", [["pop", 1960, 1], ["pop", 1970, 2], ["rap", 1970, 2]]],
  ["songs-per-year-and-genre", [[1969, "pop", 1], [1970, "pop", 1], [1979, "pop", 1], [1979, "rap", 2]]],
  ["top-artists-per-genre", [["pop", 1, "Ada", 2], ["pop", 2, "Bo", 1], ["rap", 1, "Cy", 1], ["rap", 2, "cy", 1]]],
  ["length-by-genre", [["pop", 3, 4.7, 20.7], ["rap", 2, 6.5, 28]]],
  ["sentiment-by-genre", [["pop", 3, 1.5, 1, 0, 3], ["rap", 2, 0, 0, 0, 1]]],
  ["style-by-genre", [["pop", 3, 0, 3.67, 0.833, 0.167], ["rap", 2, 0, 6.5, 0.944, 0]]],
  ["songs-per-decade", [[1960, 1], [1970, 4]]],
  ["top-artists-per-decade", [[1960, 1, "Ada", 1], [1970, 1, "Ada", 1], [1970, 2, "Bo", 1], [1970, 3, "Cy", 1], [1970, 4, "cy", 1]]],
  ["artists-per-decade", [[1960, 1, 1], [1970, 4, 4]]],
  ["countries-per-decade", [[1960, "Ireland", 1, 1], [1970, "France", 2, 0.5], [1970, "Ireland", 2, 0.5]]],
  ["tags-per-decade", [[1960, "folk", 1, 1], [1970, "rock", 2, 0.6667], [1970, "folk", 1, 0.3333]]],
  ["duplicate-songs", [[7, 1]]],
  ["reject-reasons", [["a.csv", "missing_lyrics", 1]]],
  ["artist-nulls", [["source_id", 4, 4], ["name", 0, 4], ["country", 0, 4], ["tags", 0, 4]]],
])("%s", async (name, expected) => {
  expect(await analyse(name)).toEqual(expected);
});

it("counts the nulls of each column of songs", async () => {
  const nulls = Object.fromEntries(await analyse("song-nulls"));
  expect(nulls).toMatchObject({ source_id: 7, title: 0, artist: 1, genre: 2, year: 2, views: 3, language: 0 });
});

it("shows only the start of a rejected row's first line", async () => {
  const rejected = `A,"first line\nsecond line",extra\nB,${"la ".repeat(100)},extra\n`;
  const examples = await lakeWith({ "a.csv": `title,lyrics\n${rejected}C,one\nD,two\nE,three\n` });
  const excerpts = (await examples("reject-examples")).map((row) => row.at(-1));
  expect(excerpts).toEqual(['A,"first line', `B,${"la ".repeat(19)}l`]);
});

it("gives one song no deviation", async () => {
  const one = await lakeWith({ "a.csv": "year,lyrics\n2001,la la\n" });
  expect(await one("year-and-views")).toEqual([["year", 1, 2001, null, 2001, 2001, 2001, 2001, 2001]]);
});

it("counts no account of translations as an artist", async () => {
  const names = [
    "Genius English Translations",
    "Genius English Translations",
    "Genius Brasil Tradues",
    "Perfume Genius",
  ];
  const rows = names.map((artist, row) => `Song ${row},${artist},pop,2001,la ${row}`);
  const named = await lakeWith({ "a.csv": ["title,artist,genre,year,lyrics", ...rows].join("\n") });
  expect(await named("top-artists")).toEqual([["Perfume Genius", 1]]);
  expect(await named("distinct-artists")).toEqual([[1]]);
  expect(await named("top-artists-per-genre")).toEqual([["pop", 1, "Perfume Genius", 1]]);
  expect(await named("top-artists-per-decade")).toEqual([[2000, 1, "Perfume Genius", 1]]);
  expect(await named("artists-per-decade")).toEqual([[2000, 1, 1]]);
  expect(await named("songs-per-year")).toEqual([[2001, 4]]);
});
