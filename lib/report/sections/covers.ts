import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, named, table } from "../figure.ts";
import { counted, percent, whole } from "../format.ts";
import { type Html, html } from "../html.ts";
import type { Section } from "../section.ts";
import { outOfDate } from "./works.ts";

type Pair = {
  title: string;
  artist: string;
  year: number | null;
  other_title: string;
  other_artist: string;
  other_year: number | null;
  score: number;
  title_pairs: number;
  all_pairs: number;
  is_partial: boolean;
};

const MOST_PAIRS = 12;

export function coversSection(contents: Contents): Section {
  const pairs = contents.rows<Pair>("most-covered").slice(0, MOST_PAIRS);
  const first = pairs.at(0);
  const capped = Number(contents.card("works")?.facts?.songsWithCoversCapped ?? 0);
  return {
    id: "covers",
    title: "Covers",
    introduction:
      "Songs by different artists with nearly the same lyrics. A file that gives a song another's lyrics makes such a pair too.",
    findings: [
      first && {
        highlight: `${capped > 0 || first.is_partial ? "At least " : ""}${counted(first.all_pairs, "pair")}`,
        sentence: html`Different artists sing nearly the same lyrics, as ${named(first.artist)} and ${named(first.other_artist)} do${first.title && html` in “${named(first.title)}”`}.`,
      },
    ],
    blocks: first ? [outOfDate(contents), pairTable(pairs, capped)] : [],
  };
}

function pairTable(pairs: Pair[], capped: number): Html {
  const song = (title: string, artist: string, year: number | null): Html =>
    html`${named(title)}<small>${named(artist)}${year !== null && `, ${year}`}</small>`;
  const areSeveral = pairs.some(({ title_pairs }) => title_pairs > 1);
  const title = areSeveral ? "The most covered titles, each with its closest pair" : "The closest pairs";
  const count = { heading: "Pairs", cell: ({ title_pairs }: Pair): string => whole(title_pairs), numeric: true };
  return figure({
    title,
    note: html`“Shared” counts runs of two words. The table <code>covers</code> has more.${capped > 0 && ` So many songs share a text that ${whole(capped)} may lack some of their pairs.`}`,
    wide: true,
    body: table(title, pairs, [
      { heading: "Song", cell: ({ title, artist, year }) => song(title, artist, year) },
      { heading: "Also sung as", cell: (pair) => song(pair.other_title, pair.other_artist, pair.other_year) },
      { heading: "Shared", cell: ({ score }) => percent(score), numeric: true },
      ...(areSeveral ? [count] : []),
    ]),
    origin: fromAnalyses("most-covered"),
  });
}
