import type { Measure, Song } from "../../api/browse.ts";
import type { Prediction } from "../../api/types.ts";
import { InputError } from "../../errors.ts";
import { table } from "../../report/figure.ts";
import { counted, decimal, percent, whole } from "../../report/format.ts";
import { type Content, html } from "../../report/html.ts";
import { sqlText } from "../../sql/analysis.ts";
import { quoted } from "../../text/shorten.ts";
import { notFound } from "../requests.ts";
import type { Page, Visit } from "../visit.ts";
import { marked } from "./marked.ts";
import { artistLink, card, columns, dotted, empty, heading, later, linesOf, link, name, songList } from "./pieces.ts";
import { drivingWords, showPrediction } from "./prediction.ts";
import { chartRunsOf, soundOf } from "./track.ts";

type Means = Record<Measure, number | null> & { genre: string | null; songs: number; is_all: number };

const NEIGHBOURS = 6;
const MOST_COVERS = 20;
const IS_ENGLISH = "language = 'en'";
const HAS_LINES = "words_per_line < word_count";

/** `only` says which songs a measure means something for. */
const MEASURES: { column: Measure; label: string; format(value: number): string; only?: string[] }[] = [
  { column: "word_count", label: "Words", format: whole },
  { column: "distinct_word_share", label: "Distinct words", format: percent },
  { column: "repeated_line_share", label: "Repeated lines", format: percent, only: [HAS_LINES] },
  { column: "words_per_line", label: "Words per line", format: (value) => decimal(value, 1), only: [HAS_LINES] },
  { column: "rhyme_density", label: "Rhymed lines", format: percent, only: [IS_ENGLISH, HAS_LINES] },
  { column: "sentiment_avg", label: "Sentiment", format: (value) => decimal(value, 2), only: [IS_ENGLISH] },
];
const MEANS_SQL = `SELECT genre, grouping(genre) AS is_all, count(*) AS songs,
  ${MEASURES.map(({ column, only = ["true"] }) => `avg(CASE WHEN ${only.join(" AND ")} THEN ${column} END) AS ${column}`)}
  FROM song_features WHERE is_song AND word_count > 0 GROUP BY ROLLUP (genre)`;

async function songOf({ served, given }: Visit): Promise<Song> {
  const song = await served.browse.song(given.required("id"));
  if (song) return song;
  throw notFound(`The lake has no song ${quoted(given.required("id"))}. Its file may have been replaced or removed.`);
}

export async function songPage(visit: Visit): Promise<Page> {
  const song = await songOf(visit);
  const { song_id: id, title, artist, genre, year, views, source } = song;
  const [prediction, measures] = await Promise.all([genreOf(visit, song), measureTable(visit, song)]);
  const words = prediction ? drivingWords(prediction) : [];
  const lyrics = html`<p class="lyrics" dir="auto">${marked(linesOf(song.lyrics), words)}</p>`;
  const legend =
    words.length > 0 && html`The <mark>marked words</mark> spoke most for ${name(prediction?.label ?? "")}.`;
  return {
    title: title ?? "Untitled",
    body: [
      heading(
        name(title ?? "Untitled"),
        dotted(
          artistLink(artist),
          year,
          genre && link("/search", { genre }, genre),
          views !== null && counted(Number(views), "view"),
          link("/source", { name: source }, source),
        ),
      ),
      !song.is_song &&
        html`<p class="alert">This row is a notice or another page than the song. Searches and models leave it out.</p>`,
      columns(card("Lyrics", legend, lyrics), [
        prediction &&
          card(
            "Genre",
            genre !== null && "The model may have been trained on this song.",
            showPrediction(prediction, visit.contents.colourOf),
          ),
        measures,
        later("links", { id }, "its chart run, sound and covers"),
        later("neighbours", { id }, "its neighbours"),
      ]),
    ],
  };
}

/** The lyrics are worth showing without a model, so what is wrong with that becomes a note. */
async function genreOf(visit: Visit, { lyrics, title, artist, year }: Song): Promise<Prediction | undefined> {
  if (!visit.contents.card("genre")) return undefined;
  try {
    return (await visit.lake.predict([{ lyrics, title, artist, year }], { explain: true, ...visit.options }))[0];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    visit.warnings.add(error.message);
    return undefined;
  }
}

async function measureTable(visit: Visit, { measures, genre, language }: Song): Promise<Content> {
  const means = (await visit.sharedQuery<Means>(MEANS_SQL)).find((row) =>
    genre === null ? row.is_all : row.genre === genre,
  );
  if (!measures?.word_count || !means) return undefined;
  const meets = {
    [IS_ENGLISH]: language === "en",
    [HAS_LINES]: Number(measures.words_per_line) < measures.word_count,
  } as Record<string, boolean>;
  const shown = MEASURES.filter(({ only = [] }) => only.every((condition) => meets[condition]));
  const cellOf =
    (values: Record<Measure, number | null>) =>
    ({ column, format }: (typeof MEASURES)[number]) =>
      values[column] === null ? "–" : format(values[column]);
  const peers = genre === null ? "All songs" : genre;
  return card(
    "Measures",
    html`Beside the mean of ${genre === null ? "the lake's" : name(genre)} songs, of which there are ${whole(means.songs)}.`,
    table("Measures of the song", shown, [
      { heading: "Measure", cell: ({ label }) => label },
      { heading: "This song", cell: (measure) => html`<b>${cellOf(measures)(measure)}</b>`, numeric: true },
      { heading: peers, cell: cellOf(means), numeric: true },
    ]),
  );
}

export async function songLinks(visit: Visit): Promise<Content> {
  const song = await songOf(visit);
  return Promise.all([chartRunsOf(visit, song.match_key), soundOf(visit, song.match_key), coversOf(visit, song)]);
}

async function coversOf(visit: Visit, { song_id, match_key }: Song): Promise<Content> {
  if (!visit.contents.card("works")) return undefined;
  const id = sqlText(song_id);
  // Covers name one row of a song, which may be that of another source.
  const own = `SELECT ${id} AS id UNION SELECT song_id FROM works JOIN work_keys USING (work_id) WHERE match_key = ${sqlText(match_key ?? "")}`;
  const pairs = await visit.query<{ other: string; score: number }>(`SELECT other, max(score) AS score
    FROM (SELECT song_id AS id, other_song_id AS other, score FROM covers UNION ALL SELECT other_song_id, song_id, score FROM covers) AS pairs
    WHERE id IN (${own}) GROUP BY other ORDER BY 2 DESC, 1 LIMIT ${MOST_COVERS}`);
  const found = await Promise.all(pairs.map(({ other }) => visit.served.browse.song(other)));
  const covers = found.flatMap((song, at) => (song ? [{ ...song, score: pairs[at].score }] : []));
  return (
    covers.length > 0 &&
    card(
      "Covers",
      "Other artists' songs with nearly the same lyrics.",
      songList(covers, ({ score }) => html`<small>${percent(score)} of the word pairs are shared.</small>`),
    )
  );
}

export async function songNeighbours(visit: Visit): Promise<Content> {
  if (!visit.contents.card("similar")) {
    return empty(html`For its neighbours: <code>songlake train similar${visit.served.lakeFlag}</code>`);
  }
  const song = await songOf(visit);
  const nearest = async (by: "words" | "theme"): Promise<Content> => {
    const others = (await visit.lake.similar({ text: song.lyrics }, { by, top: NEIGHBOURS + 1, ...visit.options }))
      // The index has a song once, perhaps under the id of a copy.
      .filter(
        ({ song_id, title, artist }) =>
          song_id !== song.song_id && !(title && title === song.title && artist === song.artist),
      )
      .slice(0, NEIGHBOURS);
    return others.length > 0 && [html`<h3>By ${by}</h3>`, songList(others)];
  };
  return card("Neighbours", "", await Promise.all([nearest("words"), nearest("theme")]));
}
