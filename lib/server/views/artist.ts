import { table } from "../../report/figure.ts";
import { counted, decimal, whole } from "../../report/format.ts";
import { type Content, html } from "../../report/html.ts";
import { sqlText } from "../../sql/analysis.ts";
import { matchKey } from "../../text/identity.ts";
import type { Page, Visit } from "../visit.ts";
import { card, columns, empty, heading, later, link, name, type SongName, songLink } from "./pieces.ts";

type Listed = SongName & { genre: string | null; total: number };
type Hit = SongName & { chart: string; debut: string; peak: number; entries: number; total: number };

const MOST_SONGS = 300;
const MOST_TRACKS = 50;
const MOST_HITS = 15;
const WORDS = 15;
/** Among thousands of words, chance alone gives such a score. */
const BY_CHANCE = 3;

export async function artistPage(visit: Visit): Promise<Page> {
  const fields = { name: visit.given.required("name") };
  return {
    title: fields.name,
    body: [
      heading(name(fields.name), "The songs that this artist leads, however the files spell the name."),
      columns(later("songs", fields, "the songs"), [
        visit.has("charts") && later("hits", fields, "the hits"),
        visit.has("songs") && later("words", fields, "the distinctive words"),
      ]),
    ],
  };
}

/** A condition on any table with a `match_key`, which starts with the lead artist. */
function isOfArtist({ given }: Visit): string {
  const artist = given.required("name");
  const start = matchKey("x", artist)?.slice(0, -1);
  return `(artist = ${sqlText(artist)}${start ? ` OR starts_with(match_key, ${sqlText(start)})` : ""})`;
}

export async function artistSongs(visit: Visit): Promise<Content> {
  const own = isOfArtist(visit);
  const listed = (sql: string, most: number): Promise<Listed[]> =>
    visit.query(
      `SELECT *, count(*) OVER () AS total FROM (${sql}) AS own ORDER BY year DESC NULLS LAST, title LIMIT ${most}`,
    );
  const [songs, tracks] = await Promise.all([
    listed(`SELECT song_id, title, artist, year, genre FROM songs WHERE is_song AND ${own}`, MOST_SONGS),
    visit.has("tracks")
      ? listed(`SELECT title, artist, min(release_year) AS year FROM tracks WHERE ${own} GROUP BY 1, 2`, MOST_TRACKS)
      : [],
  ]);
  const list = (title: string, rows: Listed[]): Content =>
    rows.length > 0 &&
    card(
      title,
      `${rows[0].total > rows.length ? `The latest ${rows.length} of ` : ""}${counted(rows[0].total, title.slice(0, -1).toLowerCase())}.`,
      table(title, rows, [
        { heading: "Title", cell: songLink },
        ...(rows.some(({ genre }) => genre)
          ? [{ heading: "Genre", cell: ({ genre }: Listed) => !!genre && name(genre) }]
          : []),
        { heading: "Year", cell: ({ year }) => year ?? "", numeric: true },
      ]),
    );
  if (songs.length + tracks.length === 0)
    return card("Songs", "", empty("The lake has no lyrics and no tracks of this artist."));
  return [list("Songs", songs), list("Tracks", tracks)];
}

export async function artistHits(visit: Visit): Promise<Content> {
  const hits =
    await visit.query<Hit>(`SELECT min(title) AS title, min_by(artist, title) AS artist, concat_ws(', ', coalesce(chart, source), region) AS chart,
      min(week) AS debut, min(rank) AS peak, greatest(count(DISTINCT week), coalesce(max(weeks_on_chart), 0)) AS entries, count(*) OVER () AS total
    FROM charts WHERE ${isOfArtist(visit)} GROUP BY match_key, 3 ORDER BY peak, entries DESC, debut, 1 LIMIT ${MOST_HITS}`);
  if (hits.length === 0) return card("Hits", "", empty("No chart in the lake has this artist."));
  const isOneChart = hits.every(({ chart }) => chart === hits[0].chart);
  return card(
    "Hits",
    `${hits[0].total > hits.length ? `The ${hits.length} highest of ` : ""}${counted(hits[0].total, "chart run")}.`,
    table("Hits", hits, [
      { heading: "Title", cell: (hit) => [songLink(hit), !isOneChart && html`<small>${name(hit.chart)}</small>`] },
      { heading: "Year", cell: ({ debut }) => debut.slice(0, 4), numeric: true },
      { heading: "Peak", cell: ({ peak }) => peak, numeric: true },
      { heading: "Entries", cell: ({ entries }) => entries, numeric: true },
    ]),
  );
}

export async function artistWords(visit: Visit): Promise<Content> {
  const isOwn = `coalesce(${isOfArtist(visit)}, false)`;
  // A song that two files or two years' charts have would make its every word distinctive.
  const once = `SELECT min(song_id) FROM songs WHERE is_song AND ${isOwn} GROUP BY coalesce(match_key, song_id)`;
  const [{ own, others }] = await visit.query<{ own: number; others: number }>(
    `SELECT (SELECT count(*) FROM (${once}) AS once) AS own, count(*) AS others FROM songs WHERE is_song AND NOT ${isOwn}`,
  );
  if (own === 0 || others === 0) return undefined;
  const sides = { where: `song_id IN (${once})`, against: `NOT ${isOwn}` };
  const words = await visit.lake.distinctive({ ...sides, top: WORDS, ...visit.options });
  const note = `Against the lake's other songs, with each title counted once. Chance alone gives scores of up to about ${BY_CHANCE}.`;
  return card(
    "Distinctive words",
    words.length > 0 && note,
    words.length === 0
      ? empty("No word is more common in these songs than in the others.")
      : table("Distinctive words", words, [
          { heading: "Word", cell: ({ word }) => link("/search", { q: word }, word) },
          { heading: `Of ${counted(own, "song")}`, cell: ({ songs }) => whole(songs), numeric: true },
          { heading: "Score", cell: ({ score }) => decimal(score, 1), numeric: true },
        ]),
  );
}
