import { barChart } from "../charts/bars.ts";
import { columnChart } from "../charts/columns.ts";
import { heatmap } from "../charts/heatmap.ts";
import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, missing } from "../figure.ts";
import { decadeName, percent, shorten } from "../format.ts";
import { type Html, html } from "../html.ts";
import { grouped, total } from "../rows.ts";
import type { Maybe, Section } from "../section.ts";

type Leader = { decade: number; place: number; artist: string; songs: number };
type Share = { decade: number; songs: number; share: number } & Record<"country" | "tag", string>;

const MOST_ROWS = 10;

export function decadesSection(contents: Contents): Section {
  const leaders = contents.rows<Leader>("top-artists-per-decade");
  const origins = [
    shares(contents, "countries-per-decade", "country", "Where the artists come from", "Country"),
    shares(contents, "tags-per-decade", "tag", "The artists' genres", "First tag"),
  ];
  return {
    id: "decades",
    title: "Decades",
    introduction: "Who led each decade, and how many others took part. A song that is listed twice counts twice.",
    findings: [],
    blocks:
      leaders.length > 0
        ? [
            leaderChart(leaders),
            competition(contents),
            ...origins,
            !origins.every(Boolean) &&
              missing(
                html`A table of these artists, with <code>artist_mb</code>, <code>country_mb</code> and <code>tags_mb</code>, would add their countries and genres.`,
              ),
          ]
        : [],
    needs: html`Songs with <code>artist</code> and <code>year</code> columns, such as the Billboard year-end hits.`,
  };
}

function leaderChart(leaders: Leader[]): Html {
  const bars = [...grouped(leaders, ({ decade }) => decade).values()].map(([first, second]) => ({
    label: `${decadeName(first.decade)} · ${shorten(first.artist, 22)}${second?.songs === first.songs ? "*" : ""}`,
    value: first.songs,
  }));
  return figure({
    title: "Each decade's leader",
    note: bars.some(({ label }) => label.endsWith("*")) && "* Level with at least one other artist.",
    body: barChart(bars, { category: "Decade and artist", measure: "Songs" }),
    origin: fromAnalyses("top-artists-per-decade"),
  });
}

function competition(contents: Contents): Html {
  const decades = contents.rows<{ decade: number; artists: number }>("artists-per-decade");
  return figure({
    title: "Competition",
    note: "The number of artists with a song in each decade.",
    body: columnChart(
      decades.map(({ decade, artists }) => ({ at: decade, count: artists })),
      { x: "Decade", y: "Distinct artists", step: 10, format: decadeName },
    ),
    origin: fromAnalyses("artists-per-decade"),
  });
}

function shares(contents: Contents, analysis: string, by: "country" | "tag", title: string, y: string): Maybe<Html> {
  const rows = contents.rows<Share>(analysis);
  if (rows.length === 0) return undefined;
  const decades = [...new Set(rows.map(({ decade }) => decade))];
  const size = (own: Share[]): number => total(own, ({ songs }) => songs);
  const commonest = [...grouped(rows, (row) => row[by])].sort(([, a], [, b]) => size(b) - size(a)).slice(0, MOST_ROWS);
  const peak = Math.max(...rows.map(({ share }) => share));
  const cells = commonest.flatMap(([, own], row) =>
    own.map(({ decade, share }) => ({
      row,
      column: decades.indexOf(decade),
      heat: share / peak,
      text: percent(share),
    })),
  );
  return figure({
    title,
    note: `Shares of each decade's songs, among those whose artist's ${y.toLowerCase()} is known.`,
    body: heatmap(cells, {
      x: "Decade",
      y,
      rows: commonest.map(([name]) => name),
      columns: decades.map(decadeName),
      description: `${title}, per decade. Commonest first: ${commonest.map(([name]) => shorten(name)).join(", ")}`,
    }),
    origin: fromAnalyses(analysis),
  });
}
