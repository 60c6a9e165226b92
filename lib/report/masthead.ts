import { rectY } from "@observablehq/plot";
import type { Kind } from "../lake/manifest.ts";
import type { Column } from "./charts/columns.ts";
import { draw, wholeTicks, xAxis } from "./charts/plot.ts";
import type { Contents } from "./contents.ts";
import { legend } from "./figure.ts";
import { counted, whole } from "./format.ts";
import { type Html, html } from "./html.ts";
import { grouped, total } from "./rows.ts";
import type { Maybe } from "./section.ts";
import { genreLayers } from "./sections/genres.ts";

const NOUNS: Record<Kind, string> = {
  songs: "song",
  tracks: "track",
  charts: "chart position",
  plays: "play",
  artists: "artist",
};
const DATE = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });
const FEWEST_YEARS = 10;
const OUTLIER_SHARE = 0.005;

/** "1,800 songs and 3,084 tracks". */
export function headline({ lake }: Contents): string {
  const byKind = grouped(lake.sources, ({ kind }) => kind);
  const amounts = Object.entries(NOUNS).flatMap(([kind, noun]) => {
    const kept = total(byKind.get(kind as Kind) ?? [], ({ rows }) => rows.kept);
    return kept > 0 ? [counted(kept, noun)] : [];
  });
  const others = total(byKind.get(null) ?? [], ({ rows }) => rows.kept);
  if (others > 0) amounts.push(counted(others, "row"));
  return amounts.length > 0 ? new Intl.ListFormat("en-GB").format(amounts.slice(0, 2)) : "An empty lake";
}

/** "96 artists · 4 genres · 2 files". */
export function scopeOf(contents: Contents): string {
  const { sources, changedAt } = contents.lake;
  const artists = contents.first<{ artists: number }>("distinct-artists")?.artists;
  const genres = contents.first<{ genres: number }>("song-count")?.genres;
  const scope = [
    artists && counted(artists, "artist"),
    genres && counted(genres, "genre"),
    counted(sources.length, "file"),
    changedAt && `as of ${DATE.format(changedAt)}`.replaceAll(" ", "\u00A0"),
  ];
  return scope.filter(Boolean).join(" · ");
}

export function masthead(contents: Contents): Html {
  return html`<header><div>
<p class="brand">Songlake report</p>
<h1>${headline(contents)}</h1>
<p class="scope">${scopeOf(contents)}</p>
</div>${waveform(contents)}</header>`;
}

/** A few very old songs would leave half of the picture blank. */
function withoutEarlyOutliers(layers: Required<Column>[]): Required<Column>[] {
  let spare = total(layers, ({ count }) => count) * OUTLIER_SHARE;
  const first = layers
    .toSorted((a, b) => a.at - b.at)
    .find(({ count }) => {
      spare -= count;
      return spare < 0;
    });
  return layers.filter(({ at }) => first && at >= first.at);
}

/** The songs per year, mirrored like a sound wave. The Genres section has the same numbers on full axes. */
export function waveform(contents: Contents): Maybe<Html> {
  const layers = withoutEarlyOutliers(genreLayers(contents));
  const years = [...grouped(layers, ({ at }) => at).values()].map((own) => total(own, ({ count }) => count));
  if (years.length < FEWEST_YEARS) return undefined;
  const chart = draw(`Songs per year, up to ${whole(Math.max(...years))}`, {
    height: 170,
    marginTop: 0,
    marginLeft: 14,
    marginBottom: 38,
    x: xAxis("Songs per year", { ticks: 6, tickFormat: wholeTicks(String), labelOffset: 34 }),
    y: { axis: null, inset: 4 },
    marks: [
      rectY(layers, {
        x: "at",
        x1: ({ at }: Column) => at - 0.36,
        x2: ({ at }: Column) => at + 0.36,
        y: "count",
        fill: "colour",
        offset: "center",
      }),
    ],
  });
  const entries = [...grouped(layers, ({ colour }) => colour).values()].map(([layer]) => layer);
  return html`<div class="wave">${entries.length > 1 && legend(entries)}${chart}</div>`;
}
