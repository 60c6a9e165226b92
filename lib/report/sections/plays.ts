import { barChart } from "../charts/bars.ts";
import { columnChart } from "../charts/columns.ts";
import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, named } from "../figure.ts";
import { counted, percent, shorten, whole } from "../format.ts";
import { type Html, html } from "../html.ts";
import { greatest } from "../rows.ts";
import type { Section } from "../section.ts";

type Totals = {
  plays: number;
  repeated_plays: number;
  under_30_seconds: number;
  artists: number;
  hours: number | null;
};
type Artist = { artist: string; plays: number };
type Track = Artist & { title: string };
type Hour = { hour: number; plays: number };
type Month = { year: number; month: number; plays: number };

const MOST_BARS = 10;
const MOST_TICKS = 5;
/** In months. The ticks of a long history fall on Januaries. */
const TICK_STEPS = [1, 2, 3, 6, 12, 24, 60, 120];
const MONTH = new Intl.DateTimeFormat("en-US", { month: "short", year: "numeric", timeZone: "UTC" });

export function playsSection(contents: Contents): Section {
  const totals = contents.first<Totals>("play-count");
  const artists = contents.rows<Artist>("top-played-artists").slice(0, MOST_BARS);
  const tracks = contents.rows<Track>("top-played-tracks").slice(0, MOST_BARS);
  const [artist, track] = [artists.at(0), tracks.at(0)];
  return {
    id: "plays",
    title: "Plays",
    introduction: totals && describe(totals),
    findings: [
      artist &&
        totals && {
          highlight: shorten(artist.artist),
          sentence: html`${artists[1]?.plays === artist.plays ? "One of the most played artists" : "The most played artist"}: ${counted(artist.plays, "time")}, or ${percent(artist.plays / totals.plays)} of all plays.`,
        },
      track &&
        track.plays > 1 && {
          highlight: counted(track.plays, "play"),
          sentence: html`“${named(track.title)}” by ${named(track.artist)} is ${tracks[1]?.plays === track.plays ? "one of the most played tracks" : "the most played track"}.`,
        },
    ],
    blocks: artist ? [topArtists(artists), topTracks(tracks), hours(contents), months(contents)] : [],
    needs: html`A listening history: Spotify's account export, or an export of Last.fm's scrobbles.`,
  };
}

function describe({ plays, repeated_plays, under_30_seconds, artists, hours }: Totals): string {
  return [
    `${counted(plays, "play")} of ${counted(artists, "artist")}.`,
    hours !== null && hours >= 1 && `Those whose length is known add up to ${counted(Math.round(hours), "hour")}.`,
    under_30_seconds > 0 && `They include ${counted(under_30_seconds, "play")} of under 30 seconds.`,
    repeated_plays > 0 && `Left out as the same play in another file: ${counted(repeated_plays, "row")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function topArtists(artists: Artist[]): Html {
  return figure({
    title: "The most played artists",
    body: barChart(
      artists.map(({ artist, plays }) => ({ label: artist, value: plays })),
      { category: "Artist", measure: "Plays" },
    ),
    origin: fromAnalyses("top-played-artists", "play-count"),
  });
}

function topTracks(tracks: Track[]): Html {
  return figure({
    title: "The most played tracks",
    body: barChart(
      tracks.map(({ title, artist, plays }) => ({ label: `${title} · ${artist}`, value: plays })),
      { category: "Track", measure: "Plays" },
    ),
    origin: fromAnalyses("top-played-tracks"),
  });
}

function hours(contents: Contents): Html {
  const rows = contents.rows<Hour>("plays-per-hour");
  const day = Array.from({ length: 24 }, (_, at) => ({ at, count: rows.find(({ hour }) => hour === at)?.plays ?? 0 }));
  return figure({
    title: "Plays by hour of the day",
    note: "In UTC: the exports do not give the listener's time zone.",
    body: columnChart(day, { x: "Hour, UTC", y: "Plays", format: (hour) => `${hour}:00`, ticks: [0, 6, 12, 18] }),
    origin: fromAnalyses("plays-per-hour"),
  });
}

function months(contents: Contents): Html {
  const columns = contents
    .rows<Month>("plays-per-month")
    .map(({ year, month, plays }) => ({ at: 12 * year + month - 1, count: plays }));
  const format = (at: number): string => MONTH.format(Date.UTC(0, at - 12 * 1900));
  const first = Math.min(...columns.map(({ at }) => at));
  const span = Array.from({ length: Math.max(...columns.map(({ at }) => at)) - first + 1 }, (_, step) => first + step);
  const ticks = TICK_STEPS.map((step) => span.filter((at) => at % step === 0)).find(
    ({ length }) => length <= MOST_TICKS,
  );
  const busiest = greatest(columns, ({ count }) => count);
  return figure({
    title: "Plays per month",
    note: busiest && `The most were in ${format(busiest.at)}: ${whole(busiest.count)}.`,
    body: columnChart(columns, { x: "Month", y: "Plays", format, ticks }),
    origin: fromAnalyses("plays-per-month"),
  });
}
