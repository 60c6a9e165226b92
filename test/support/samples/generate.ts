import { Random } from "../../../lib/ml/random.ts";
import { GENRES, LINES, NAMES, RHYMES } from "./phrases.ts";
import { weeklyChart } from "./weekly-chart.ts";

type Genre = keyof typeof GENRES;

const SONGS_PER_ARTIST = 6;
const LAST_YEAR = 2022;
/** How many of a song's words are typical of its genre. The rest are borrowed, so that a model can be wrong. */
const OWN_WORDS = 0.22;

const csv = (rows: unknown[][]) =>
  rows
    .map(
      (row) =>
        `${row.map((cell) => (/[",\n]/.test(`${cell}`) ? `"${`${cell}`.replaceAll('"', '""')}"` : cell)).join(",")}\n`,
    )
    .join("");

const capitalised = (text: string) => text.replace(/(^| )\w/g, (letter) => letter.toUpperCase());

/** The files in samples/: invented artists with their songs, chart weeks and tracks. */
export function generateSamples() {
  const random = new Random(7);
  const pick = <T>(items: readonly T[]) => items[random.below(items.length)];
  const genres = Object.keys(GENRES) as Genre[];

  function word(genre: Genre, kind: "things" | "doings" | "moods") {
    return pick(GENRES[random.next() < OWN_WORDS ? genre : pick(genres)][kind].split(","));
  }

  function stanza(genre: Genre, lines: number) {
    const rhymes = pick(RHYMES);
    const kinds = { THING: "things", DO: "doings", MOOD: "moods" } as const;
    const line = () => pick(LINES).replace(/THING|DO|MOOD/g, (slot) => word(genre, kinds[slot as keyof typeof kinds]));
    return Array.from({ length: lines }, () => `${line()} ${pick(random.next() < 0.7 ? rhymes : pick(RHYMES))}`).join(
      "\n",
    );
  }

  const artists = NAMES.first.flatMap((first) =>
    NAMES.second.map((second) => {
      const genre = pick([...genres, "pop"] as Genre[]);
      const debut = GENRES[genre].from + random.below(LAST_YEAR - 8 - GENRES[genre].from);
      return { name: `${first} ${second}`, genre, debut, country: pick(NAMES.countries) };
    }),
  );

  const songs = artists.flatMap(({ name, genre, debut }) =>
    Array.from({ length: 2 + random.below(2 * SONGS_PER_ARTIST - 3) }, () => {
      const chorus = `[Chorus]\n${stanza(genre, 2)}`;
      const verse = stanza(genre, 3 + random.below(GENRES[genre].lines / 2) + random.below(4));
      const year = debut + random.below(9);
      return {
        title: capitalised(`${word(genre, "moods")} ${word(genre, "things")}`),
        artist: name,
        genre,
        year,
        views: Math.round((year - 1950) * 40 * Math.exp(4 * random.next())),
        lyrics: `[Verse]\n${verse}\n\n${chorus}\n\n${chorus}`,
      };
    }),
  );

  const weeks = songs.slice(0, 300).flatMap(({ title, artist, year }) => {
    const stay = 1 + random.below(8) + Math.floor((random.next() * (year - 1955)) / 2.5);
    const [entry, peak] = [random.below(20), 1 + random.below(60)];
    // A few weeks of each stay are enough to tell its length.
    return [...new Set([1, Math.ceil(stay / 2), stay])].map((week) => {
      const date = new Date(Date.UTC(year, 0, 7 * (entry + week))).toISOString().slice(0, 10);
      return [
        date,
        week === Math.ceil(stay / 2) ? peak : peak + 40,
        title,
        artist,
        week === 1 && stay > 2 ? peak + 40 : peak,
        week,
      ];
    });
  });

  const tracks = songs.slice(0, 300).map(({ title, artist, year, genre }, at) => {
    const [dance, energy, valence] = [random.next(), random.next(), random.next()];
    const popularity = Math.round(15 + 30 * dance + 20 * energy + 25 * random.next());
    const speech = (genre === "rap" ? 0.2 : 0.03) + 0.1 * random.next();
    const shares = [
      dance,
      energy,
      valence,
      (1 - energy) * random.next(),
      speech,
      random.next() / 2,
      random.next() ** 8,
    ];
    const sound = [
      (10 * energy - 14 - 3 * random.next()).toFixed(1),
      70 + random.below(50) + random.below(50),
      random.below(12),
      random.below(2),
      4,
    ];
    return [
      `sample${at}`,
      title,
      `${artist} ${year}`,
      artist,
      year,
      150_000 + 1000 * random.below(120),
      popularity,
      ...shares.map((share) => share.toFixed(3)),
      ...sound,
    ];
  });

  // The last years are whole, as a forecast needs them. Their songs have no lyrics.
  const named = new Set(songs.map(({ title, artist }) => `${title} ${artist}`));
  function newTitle(number: number, artist: string): string {
    const title = capitalised(`${word(pick(genres), "moods")} ${word(pick(genres), "things")}`);
    if (named.has(`${title} ${artist}`)) return newTitle(number, artist);
    named.add(`${title} ${artist}`);
    return title;
  }
  const latest = artists.toSorted((a, b) => b.debut - a.debut).slice(0, 15);
  const topTen = weeklyChart(
    { from: "2021-01-03", weeks: 260, size: 10, artists: latest.map(({ name }) => name), title: newTitle },
    random,
  );

  return {
    "songs.csv": csv([
      ["title", "artist", "genre", "year", "views", "language", "lyrics"],
      // One copy and one row without lyrics, to show how rows are accounted for.
      ...[...songs, songs[0], { ...songs[1], title: "Unfinished", lyrics: "" }].map((song) => [
        song.title,
        song.artist,
        song.genre,
        song.year,
        song.views,
        "en",
        song.lyrics,
      ]),
    ]),
    "artists.csv": csv([
      ["name", "country", "tags"],
      ...artists.map(({ name, country, genre }) => [name, country, genre]),
    ]),
    "charts.csv": csv([
      ["date", "rank", "song", "artist", "peak-rank", "weeks-on-board"],
      ...weeks.sort(),
      ...topTen.map(Object.values),
    ]),
    "tracks.csv": csv([
      "Spotify ID,Track Name,Album Name,Artist Name(s),Release Date,Duration (ms),Popularity,Danceability,Energy,Valence,Acousticness,Speechiness,Liveness,Instrumentalness,Loudness,Tempo,Key,Mode,Time Signature".split(
        ",",
      ),
      ...tracks,
    ]),
  };
}
