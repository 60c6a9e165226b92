import { counted, whole } from "../../report/format.ts";
import { type Content, html } from "../../report/html.ts";
import { sqlText } from "../../sql/analysis.ts";
import { LIMITS } from "../limits.ts";
import type { Page, Visit } from "../visit.ts";
import { conditionOf, filterFields, filtersOf } from "./filters.ts";
import { marked } from "./marked.ts";
import {
  artistLink,
  card,
  columns,
  empty,
  field,
  heading,
  later,
  link,
  type SongName,
  songList,
  urlOf,
} from "./pieces.ts";

type Counted<Row> = Row & { total: number };

const FIRST_SONGS = 20;
const MORE = 5;
const MOST_ARTISTS = 8;

export async function searchPage(visit: Visit): Promise<Page> {
  const q = visit.given.text("q")?.trim();
  const fields = { q, ...filtersOf(visit), top: topOf(visit) };
  const names = later("names", fields, "titles and artists");
  const results = q && visit.has("songs") ? columns(later("lyrics", fields, "the lyrics"), names) : names;
  const box = html`<input type="search" name="q" value="${q}" placeholder="A title, an artist or a phrase">`;
  return {
    title: q ? `${q} · Search` : "Search",
    body: [
      heading("Search"),
      html`<form class="card controls" role="search">${field("Title, artist or phrase", box, "grow")}${filterFields(visit)}<button>Search</button></form>`,
      results,
    ],
  };
}

export async function lyricsMatches(visit: Visit): Promise<Content> {
  const q = visit.given.required("q");
  const filters = filtersOf(visit);
  const { total, songs } = await visit.lake.search(q, {
    where: conditionOf(filters),
    top: topOf(visit),
    ...visit.options,
  });
  if (total === 0) return card("In the lyrics", "", empty("No song has these words in a row."));
  const trend = link(
    "/trends",
    { terms: q.replaceAll(",", " "), genre: filters.genre, source: filters.source },
    "See the trend",
  );
  return card(
    "In the lyrics",
    [`${counted(total, "song")}, the best matches first. `, trend],
    [
      songList(songs, ({ line }) => html`<p dir="auto">${marked(line.replace(/\s*\n\s*/g, " / "), [q])}</p>`),
      showMore(visit, total),
    ],
  );
}

/** Without words to look for, it lists all that the filters leave. */
export async function nameMatches(visit: Visit): Promise<Content> {
  const q = visit.given.text("q");
  const filter = conditionOf(filtersOf(visit));
  const listings = [
    visit.has("songs") &&
      `SELECT song_id, title, artist, year, views, match_key FROM songs WHERE is_song AND ${filter ?? "true"}`,
    // The filters are of songs, so they leave no track.
    ...(["tracks", "charts"] as const).map(
      (table) =>
        visit.has(table) &&
        !filter &&
        (q || !visit.has("songs")) &&
        `SELECT CAST(NULL AS varchar) AS song_id, min(title) AS title, min_by(artist, title) AS artist, CAST(NULL AS integer) AS year, CAST(NULL AS bigint) AS views, match_key FROM ${table} WHERE match_key IS NOT NULL GROUP BY match_key`,
    ),
  ].filter(Boolean);
  if (listings.length === 0) return empty(html`The lake has no songs yet. <a href="/">Load a file.</a>`);
  const all = listings.join(" UNION ALL ");
  const wanted = `lower(${sqlText(q ?? "")})`;
  const named = (column: string): string => {
    const matches = `SELECT * FROM (${all}) AS listed WHERE ${q ? `strpos(lower(${column}), ${wanted}) > 0` : "true"}`;
    if (listings.length === 1) return `(${matches}) AS found`;
    return `(SELECT *, row_number() OVER (PARTITION BY match_key ORDER BY song_id NULLS LAST, title, artist) AS place
      FROM (${matches}) AS matches) AS found WHERE place = 1 OR song_id IS NOT NULL`;
  };
  const [titles, artists] = await Promise.all([
    visit.query<
      Counted<SongName>
    >(`SELECT song_id, title, artist, year, count(*) OVER () AS total FROM ${named("title")}
      ORDER BY coalesce(lower(title) = ${wanted}, false) DESC, song_id IS NULL, views DESC NULLS LAST, title, artist, song_id LIMIT ${topOf(visit)}`),
    q
      ? visit.query<
          Counted<{ artist: string }>
        >(`SELECT artist, count(*) OVER () AS total FROM ${named("artist")} GROUP BY artist
        ORDER BY lower(artist) = ${wanted} DESC, count(*) DESC, artist LIMIT ${MOST_ARTISTS}`)
      : [],
  ]);
  const total = titles[0]?.total ?? 0;
  return [
    artists.length > 0 &&
      card(
        "Artists",
        artists[0].total > artists.length && `${artists.length} of ${whole(artists[0].total)}.`,
        html`<ul class="chips">${artists.map(({ artist }) => html`<li>${artistLink(artist)}</li>`)}</ul>`,
      ),
    card(q ? "Titles" : "Songs", total > 0 && `${counted(total, "song")}.`, [
      total > 0 ? songList(titles) : empty(q ? "No title has this in it." : "No song meets the filters."),
      showMore(visit, total),
    ]),
  ];
}

function topOf({ given }: Visit): number {
  return given.number("top", LIMITS.top) || FIRST_SONGS;
}

function showMore(visit: Visit, total: number): Content {
  const top = Math.min(LIMITS.top, MORE * topOf(visit));
  if (total <= topOf(visit)) return undefined;
  if (top === topOf(visit))
    return html`<p class="note">These are the first ${whole(top)}. Narrow the search for the others.</p>`;
  const href = urlOf("/search", { q: visit.given.text("q"), ...filtersOf(visit), top });
  return html`<p><a class="button quiet" href="${href}">Show ${top < total ? `the first ${whole(top)}` : "all"}</a></p>`;
}
