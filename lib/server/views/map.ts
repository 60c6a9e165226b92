import { clusterColour, MUTED } from "../../report/colours.ts";
import { counted, decadeName, humanise, masked, shorten, whole } from "../../report/format.ts";
import { type Content, html } from "../../report/html.ts";
import { grouped } from "../../report/rows.ts";
import type { SimilarDetails } from "../../studies/similar/model.ts";
import type { MapData } from "../browser/map-data.ts";
import type { Page, Visit } from "../visit.ts";
import { placesOf } from "./map-places.ts";
import { empty, heading, later, urlOf } from "./pieces.ts";

interface Mapped {
  song_id: string;
  title: string | null;
  artist: string | null;
  genre: string | null;
  year: number | null;
  cluster: number;
  vector: number[];
  total: number;
}

interface Group {
  label: string;
  colour: string;
}

const COLOURINGS = ["cluster", "genre", "decade"] as const;
const MOST_SONGS = 8000;
const NAME_LENGTH = 60;
const NAME_WORDS = 3;
const OTHER: Group = { label: "Other or none", colour: MUTED };
/** The order scatters the rows, and is the same on both engines and at every visit. */
const SAMPLE_SQL = `SELECT songs.song_id, title, artist, genre, year, cluster, vector, total
  FROM (SELECT song_id, count(*) OVER () AS total FROM song_vectors WHERE cluster IS NOT NULL
    ORDER BY (byte_offset % 1000003) * 618041 % 1000003, song_id LIMIT ${MOST_SONGS}) AS chosen
  JOIN song_vectors ON song_vectors.song_id = chosen.song_id JOIN songs ON songs.song_id = chosen.song_id
  ORDER BY (songs.byte_offset % 1000003) * 618041 % 1000003, songs.song_id`;

export async function mapPage({ given, contents, served }: Visit): Promise<Page> {
  const colour = given.choice("colour", COLOURINGS) ?? COLOURINGS[0];
  const choices = COLOURINGS.map(
    (each) =>
      html`<a href="${urlOf("/map", { colour: each })}" data-keeps-view${each === colour && html` aria-current="true"`}>${humanise(each)}</a>`,
  );
  const body = contents.card("similar")
    ? [html`<p class="choices"><span>Colour by</span>${choices}</p>`, later("map", { colour }, "the map")]
    : empty(
        html`The map needs songs with lyrics, and the study <code>similar</code>: <code>songlake train similar${served.lakeFlag}</code>`,
      );
  return { title: "Map", body: [heading("Songs by theme"), body] };
}

export async function mapPart(visit: Visit): Promise<Content> {
  const songs = await visit.sharedQuery<Mapped>(SAMPLE_SQL);
  if (songs.length === 0) return empty("No song has a theme: the model knows too few words.");
  const names = clusterNames(visit);
  const { groupOf, order } = colouring(visit, songs, names);
  const members = grouped(songs, (song) => groupOf(song).label);
  const groups = [...members.values()].sort((a, b) => order(a) - order(b)).map(([song]) => groupOf(song));
  const numbers = new Map(groups.map(({ label }, at) => [label, at]));
  const { places, centres } = placesOf(songs);
  const used = new Set<string | undefined>();
  const labelOf = (cluster: number): string => {
    const word = names
      .get(cluster)
      ?.split(", ")
      .find((each) => !used.has(each));
    used.add(word);
    return word ?? "";
  };
  const data: MapData = {
    songs: songs.map((song, at) => [
      ...places[at],
      numbers.get(groupOf(song).label) ?? 0,
      song.song_id,
      shorten(song.title ?? "Untitled", NAME_LENGTH),
      [song.artist && shorten(song.artist, NAME_LENGTH), song.year].filter(Boolean).join(" · "),
    ]),
    labels: centres.map(({ cluster, place }) => [...place, labelOf(cluster)]),
  };
  const [{ total }] = songs;
  const entries = groups.map(
    ({ label, colour }) =>
      html`<li><button aria-pressed="false"><i class="swatch" style="background:${colour}"></i><bdi>${shorten(label)}</bdi><span>${whole(members.get(label)?.length ?? 0)}</span></button></li>`,
  );
  return html`<div class="card map" data-map="${JSON.stringify(data)}">
<div class="plane"><canvas tabindex="0" role="application" aria-label="A map of ${counted(songs.length, "song")}" aria-describedby="map-keys"></canvas>
<p class="tip" role="status"></p>
<p class="zoom"><button class="quiet" data-zoom="2" aria-label="Zoom in">+</button><button class="quiet" data-zoom="0.5" aria-label="Zoom out">−</button><button class="quiet" data-zoom="0">Reset</button></p></div>
<ul class="groups" aria-label="Show one group">${entries}</ul></div>
<p class="note">${total > songs.length ? `An even sample of ${whole(songs.length)} of ${counted(total, "song")}` : counted(total, "song")}.
A song lies in its cluster and leans towards the others that it resembles. Clusters with related words lie close together.</p>
<p class="note" id="map-keys">Scroll to zoom, drag to move, and click a song. By keyboard: the arrows move, + and − zoom, and Enter opens the song nearest the middle.</p>`;
}

/** A word that the report would star out says little as a name. */
function clusterNames({ contents }: Visit): Map<number, string> {
  const { clusters = [] } = (contents.card("similar")?.details ?? {}) as Partial<SimilarDetails>;
  const nameOf = (words: string[]): string =>
    words
      .filter((word) => masked(word) === word)
      .slice(0, NAME_WORDS)
      .join(", ");
  return new Map(clusters.map(({ cluster, words }) => [cluster, nameOf(words.map(({ word }) => word))]));
}

function colouring(
  { given, contents }: Visit,
  songs: Mapped[],
  names: Map<number, string>,
): { groupOf(song: Mapped): Group; order(members: Mapped[]): number } {
  const by = given.choice("colour", COLOURINGS);
  if (by === "genre") {
    const groupOf = ({ genre }: Mapped): Group =>
      genre === null || contents.colourOf(genre) === MUTED ? OTHER : { label: genre, colour: contents.colourOf(genre) };
    return { groupOf, order: (members) => (groupOf(members[0]) === OTHER ? 0 : -members.length) };
  }
  if (by !== "decade") {
    const groupOf = ({ cluster }: Mapped): Group => ({
      label: `${cluster} · ${names.get(cluster) ?? ""}`,
      colour: clusterColour(cluster),
    });
    return { groupOf, order: ([{ cluster }]) => cluster };
  }
  const decadeOf = (year: number): number => 10 * Math.floor(year / 10);
  const decades = songs.flatMap(({ year }) => (year === null ? [] : decadeOf(year))).sort((a, b) => a - b);
  // A few very old songs would use up half of the colours.
  const [first, last] = [decades[Math.floor(decades.length / 100)], decades[decades.length - 1]];
  const groupOf = ({ year }: Mapped): Group => {
    if (year === null) return { ...OTHER, label: "No year" };
    const age = Math.max(0, decadeOf(year) - first) / Math.max(1, last - first);
    return {
      label: decadeName(decadeOf(year)),
      colour: `oklch(${Math.round(50 + 28 * age)}% 0.15 ${Math.round(290 - 220 * age)})`,
    };
  };
  return { groupOf, order: ([{ year }]) => year ?? Number.MAX_SAFE_INTEGER };
}
