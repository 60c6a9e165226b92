import type { PublishedSource } from "../../lake/manifest.ts";
import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, fromSql, named, table } from "../figure.ts";
import { counted, humanise, masked, percent, shorten, whole } from "../format.ts";
import { type Html, html } from "../html.ts";
import { grouped, total } from "../rows.ts";
import type { Finding, Maybe, Section } from "../section.ts";

type Reason = { source: string; reason: string; rejected: number };
type Example = { source: string; reason: string; byte_offset: number; detail: string | null; excerpt: string | null };
type Nulls = { column_name: string; null_count: number; total: number };
type Duplicates = { songs: number; repeated_songs: number };

const MOST_SOURCES = 200;
const MOST_REASONS = 40;
const SOURCE_LENGTH = 120;
const NOTE_LENGTH = 240;
const COUNTS = ["read", "kept", "duplicates", "rejected"] as const;
const NULL_ANALYSES = {
  songs: "song-nulls",
  charts: "chart-nulls",
  tracks: "track-nulls",
  artists: "artist-nulls",
  plays: "play-nulls",
};

const RUNS_SQL = `-- Every run that was published, including those that a later one replaced.
SELECT source, started_at, kind, rows_read, rows_kept, rows_duplicate, rows_rejected
FROM runs
WHERE published
ORDER BY source, started_at`;

export function qualitySection(contents: Contents): Section {
  const { sources } = contents.lake;
  return {
    id: "quality",
    title: "Data quality",
    introduction: "Every row that was read is either kept, dropped as a duplicate, or rejected with a reason.",
    findings: [sources.length > 0 && rowsKept(sources)],
    blocks: [
      doubtTable(sources),
      sources.length > 0 && sourceTable(sources),
      rejectTable(contents),
      nulls(contents),
      repeats(contents),
    ],
    needs: html`Any file of songs, charts, tracks, artists or plays: <code>songlake run FILE</code>.`,
  };
}

/** For the top of the page: every finding below it may rest on a faulty upload. */
export function qualityAlert({ lake }: Contents): Maybe<Html> {
  const [first, ...others] = doubted(lake.sources);
  if (!first) return undefined;
  const names = html`${named(first.name)}${others.length > 0 && ` and ${counted(others.length, "other source")}`}`;
  return html`<p class="alert"><b>The quality checks warn of ${names}.</b> ${shorten(first.doubts?.[0] ?? "", NOTE_LENGTH)} <a href="#quality">See Data quality.</a></p>`;
}

function doubted(sources: readonly PublishedSource[]): PublishedSource[] {
  return sources.filter(({ doubts = [] }) => doubts.length > 0);
}

function doubtTable(sources: readonly PublishedSource[]): Maybe<Html> {
  const rows = doubted(sources).slice(0, MOST_SOURCES);
  if (rows.length === 0) return undefined;
  return figure({
    title: "Warnings of the quality checks",
    note: html`Each upload is compared with the version that it replaces. <code>songlake rollback SOURCE</code> brings that one back while it is kept.`,
    wide: true,
    body: table("Warnings of the quality checks", rows, [
      { heading: "Source", cell: ({ name }) => html`<bdi>${shorten(name, SOURCE_LENGTH)}</bdi>` },
      {
        heading: "Warning",
        cell: ({ doubts = [] }) => doubts.map((doubt) => html`<div>${shorten(doubt, NOTE_LENGTH)}</div>`),
      },
    ]),
    origin: fromSql(RUNS_SQL),
  });
}

function rowsKept(sources: readonly PublishedSource[]): Maybe<Finding> {
  const [read, kept, duplicates, rejected] = COUNTS.map((count) => total(sources, ({ rows }) => rows[count]));
  if (read === 0) return undefined;
  const losses = [
    duplicates > 0 && `dropping ${counted(duplicates, "duplicate")}`,
    rejected > 0 && `rejecting ${counted(rejected, "row")}`,
  ].filter(Boolean);
  const rest = losses.length > 0 ? `after ${losses.join(" and ")}` : "with no duplicate and no reject";
  return {
    highlight: `${percent(kept / read, kept === read ? 0 : 1)} kept`,
    sentence: html`Of ${counted(read, "row")} read, ${whole(kept)} ${kept === 1 ? "was" : "were"} kept, ${rest}.`,
  };
}

function sourceTable(sources: readonly PublishedSource[]): Html {
  const largest = new Set(sources.toSorted((a, b) => b.rows.read - a.rows.read).slice(0, MOST_SOURCES));
  return figure({
    title: "Rows per source",
    note: sources.length > largest.size && `The ${largest.size} largest of ${counted(sources.length, "source")}.`,
    wide: true,
    body: table(
      "Rows per source",
      sources.filter((source) => largest.has(source)),
      [
        { heading: "Source", cell: describeSource },
        ...COUNTS.map((count) => ({
          heading: humanise(count),
          cell: ({ rows }: PublishedSource) => whole(rows[count]),
          numeric: true,
        })),
      ],
    ),
    origin: fromSql(RUNS_SQL),
  });
}

function describeSource({ name, kind, table: own, nulled, warnings }: PublishedSource): Html {
  const notes = [
    ...Object.entries(nulled)
      .filter(([, count]) => count > 0)
      .map(([column, count]) => `${counted(count, "bad value")} of ${column} became null.`),
    ...warnings.map((warning) => shorten(warning, NOTE_LENGTH)),
  ];
  return html`<bdi>${shorten(name, SOURCE_LENGTH)}</bdi> <span class="tag">${kind ?? own?.name}</span>${notes.map((note) => html`<small>${note}</small>`)}`;
}

function rejectTable(contents: Contents): Maybe<Html> {
  const reasons = contents.rows<Reason>("reject-reasons");
  if (reasons.length === 0) return undefined;
  const examples = contents.rows<Example>("reject-examples");
  const examplesOf = ({ source, reason }: Reason): Html[] =>
    examples
      .filter((example) => example.source === source && example.reason === reason)
      .map(
        ({ byte_offset, detail, excerpt }) =>
          html`<p class="example"><code>${masked(excerpt ?? "")}</code><small>At byte ${whole(byte_offset)}: ${shorten(detail ?? reason, NOTE_LENGTH)}</small></p>`,
      );
  return figure({
    title: "Why rows were rejected",
    note: html`${reasons.length > MOST_REASONS && `The ${MOST_REASONS} commonest reasons. `}The table <code>rejects</code> has every such row.`,
    wide: true,
    body: table("Why rows were rejected", reasons.slice(0, MOST_REASONS), [
      { heading: "Reason", cell: ({ source, reason }) => html`${humanise(reason)}<small>${named(source)}</small>` },
      { heading: "Rows", cell: ({ rejected }) => whole(rejected), numeric: true },
      { heading: "How the first ones begin", cell: examplesOf },
    ]),
    origin: fromAnalyses("reject-reasons", "reject-examples"),
  });
}

/** Columns that are equally empty share a line. */
function nulls(contents: Contents): Maybe<Html> {
  const filled = Object.entries(NULL_ANALYSES).filter(([, analysis]) => contents.first<Nulls>(analysis)?.total);
  const lines = filled.flatMap(([kind, analysis]) => {
    const columns = contents.rows<Nulls>(analysis).toSorted((a, b) => b.null_count - a.null_count);
    return [...grouped(columns, ({ null_count }) => null_count).values()].map((alike, place) => ({
      ...alike[0],
      kind: place === 0 && kind,
      names: alike.map(({ column_name }) => column_name).join(", "),
    }));
  });
  if (lines.length === 0) return undefined;
  return figure({
    title: "Nulls per column",
    wide: true,
    body: table("Nulls per column", lines, [
      { heading: "Table", cell: ({ kind }) => kind && html`<b>${kind}</b>` },
      { heading: "Each of the columns", cell: ({ names }) => names },
      { heading: "Nulls", cell: ({ null_count }) => whole(null_count), numeric: true },
      { heading: "Share", cell: (line) => percent(line.null_count / line.total), numeric: true },
    ]),
    origin: fromAnalyses(...filled.map(([, analysis]) => analysis)),
  });
}

function repeats(contents: Contents): Maybe<Html> {
  const found = contents.first<Duplicates>("duplicate-songs");
  if (!found?.songs) return undefined;
  const notSongs = contents.first<{ not_songs: number }>("song-count")?.not_songs ?? 0;
  const kinds: [string, number][] = [
    ["The same song as an earlier row", found.repeated_songs],
    ["A page that is not the song named", notSongs],
  ];
  return figure({
    title: "Rows to be wary of",
    note: "The charts count them as they are. Models count a song once, and leave out what is not a song.",
    body: table("Rows to be wary of", kinds, [
      { heading: "Among the songs kept", cell: ([kind]) => kind },
      { heading: "Rows", cell: ([, rows]) => whole(rows), numeric: true },
      { heading: "Share", cell: ([, rows]) => percent(rows / found.songs, 1), numeric: true },
    ]),
    origin: fromAnalyses("duplicate-songs", "song-count"),
  });
}
