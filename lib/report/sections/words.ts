import { GENRE_COLOURS } from "../colours.ts";
import type { Contents } from "../contents.ts";
import { designFactor, type Mean, noiseLimit, sizeOfGap } from "../evidence.ts";
import { figure, fromAnalyses, named, swatch, table } from "../figure.ts";
import { capitalised, decadeName, masked, percent, shorten } from "../format.ts";
import { type Content, type Html, html } from "../html.ts";
import { greatest, grouped } from "../rows.ts";
import type { Finding, Maybe, Section } from "../section.ts";
import { hasSeveralSources, type Third } from "../trends.ts";
import { isGenre } from "./genres.ts";

type Word = { word: string; score: number };
type Change = Word & {
  change: "rose" | "fell";
  early_until: number;
  late_from: number;
  early_share: number;
  late_share: number;
  score_within_sources: number | null;
};
/** It `holds` unless the mix of sources may be its cause. */
type ClearChange = Change & { holds: boolean };
type Distinctive = Word & { share: number; other_share: number };
type Group<Key> = [key: Key, words: Distinctive[]];

/** About so many words are common enough to be compared. */
const WORDS_COMPARED = 5000;
/** A word that changed in all files together must also have changed by this many errors within them. */
const ERRORS_WITHIN_SOURCES = 3;
const WORDS_SHOWN = 12;
const WORDS_OF_A_FINDING = 5;

export function wordsSection(contents: Contents): Section {
  const changes = clearChanges(contents);
  const genres = clearWords<string>(contents, "genre", "lyrics-by-genre").slice(0, GENRE_COLOURS);
  const decades = clearWords<number>(contents, "decade", "lyrics-per-decade");
  const isMixed = hasSeveralSources(contents);
  return {
    id: "words",
    title: "Words",
    introduction:
      "Which words more songs have in one time or genre than in another. A song counts once for a word, so longer lyrics have more of every word. Only the commonest language counts, without stop words if it is English, and only differences beyond noise are shown.",
    findings: [...changes.map((words) => changeFinding(words.filter(({ holds }) => holds))), genreFinding(genres)],
    blocks: [
      ...changes.map((words) => changeTable(words, isMixed)),
      wordLists("genre", genres, (genre) => swatch(genre, contents.colourOf(genre))),
      wordLists("decade", decades, decadeName, isMixed && " A decade's words may be those of the file that covers it."),
    ],
    needs: html`Several hundred songs of different years or genres, and the study <code>words</code>.`,
  };
}

/** The words that rose, and those that fell, the largest change first. */
function clearChanges(contents: Contents): ClearChange[][] {
  const thirds = contents.rows<Third>("lyrics-trends").filter(({ measure }) => measure === "length");
  const factor = Math.max(
    1,
    ...thirds.filter(({ source }) => source === null).map((third) => designFactor(third, "word")),
  );
  const isMixed = hasSeveralSources(contents);
  const clear = contents
    .rows<Change>("word-changes")
    .filter(({ score }) => Math.abs(score) > factor * noiseLimit(WORDS_COMPARED))
    .map((word) => {
      const within = Math.sign(word.score) * (word.score_within_sources ?? 0);
      return { ...word, holds: !isMixed || within > factor * ERRORS_WITHIN_SOURCES };
    })
    .sort((a, b) => sizeOfGap(b.early_share, b.late_share) - sizeOfGap(a.early_share, a.late_share));
  return [...grouped(clear, ({ change }) => change).values()];
}

/** `means` tells how many artists each group's songs are by. */
function clearWords<Key>(contents: Contents, by: "genre" | "decade", means: string): Group<Key>[] {
  const groups = grouped(contents.rows<Distinctive & Record<typeof by, Key>>(`distinctive-by-${by}`), (row) => row[by]);
  const sizes = contents.rows<Mean & Record<typeof by, Key>>(means).filter(({ measure }) => measure === "length");
  return [...groups].flatMap(([key, words]): Group<Key>[] => {
    const size = sizes.find((row) => row[by] === key);
    const limit = size ? designFactor(size, "word") * noiseLimit(WORDS_COMPARED * groups.size) : Infinity;
    const clear = words.filter(({ word, score }) => score > limit && /\p{L}/u.test(word));
    return clear.length > 0 ? [[key, clear]] : [];
  });
}

function quoted({ word }: Word): string {
  return `“${shorten(masked(word), 20)}”`;
}

/** The words after the first. */
function followers(words: Word[], verb: string): Maybe<Html> {
  const next = words.slice(1, WORDS_OF_A_FINDING).map(quoted);
  return next.length > 0 && html` ${verb} <bdi>${new Intl.ListFormat("en-GB").format(next)}</bdi>.`;
}

function changeFinding(words: Change[]): Maybe<Finding> {
  if (words.length === 0) return undefined;
  const [{ change, early_share, late_share, early_until, late_from }] = words;
  return {
    highlight: change === "rose" ? "Words on the rise" : "Words in decline",
    sentence: html`${named(quoted(words[0]))} is in ${percent(early_share)} of the songs up to ${early_until}, and in ${percent(late_share)} since ${late_from}.${followers(words, change === "rose" ? "Also up:" : "Also down:")}`,
    size: sizeOfGap(early_share, late_share),
  };
}

function genreFinding(genres: Group<string>[]): Maybe<Finding> {
  const best = greatest(
    genres.filter(([genre]) => isGenre(genre)),
    ([, [{ score }]]) => score,
  );
  if (!best) return undefined;
  const [genre, words] = best;
  const [{ share, other_share }] = words;
  return {
    highlight: `The words of ${shorten(genre, 16)}`,
    sentence: html`${named(quoted(words[0]))} is in ${percent(share)} of the ${named(genre)} songs, and in ${percent(other_share)} of the others.${followers(words, "Next:")}`,
    size: sizeOfGap(share, other_share),
  };
}

function changeTable(words: ClearChange[], isMixed: boolean): Html {
  const [{ change, early_until, late_from }] = words;
  const title = `The words that ${change} most`;
  return figure({
    title,
    note: "The share of songs that have the word, in the earliest third and in the latest.",
    body: table(title, words.slice(0, WORDS_SHOWN), [
      { heading: "Word", cell: ({ word }) => named(masked(word)) },
      { heading: `Up to ${early_until}`, cell: ({ early_share }) => percent(early_share), numeric: true },
      { heading: `Since ${late_from}`, cell: ({ late_share }) => percent(late_share), numeric: true },
      ...(isMixed
        ? [{ heading: "Within the files", cell: ({ holds }: ClearChange) => (holds ? "Also" : "Not clearly") }]
        : []),
    ]),
    origin: fromAnalyses("word-changes"),
  });
}

function wordLists<Key>(
  by: "genre" | "decade",
  groups: Group<Key>[],
  nameOf: (key: Key) => Content,
  caveat?: Maybe<string>,
): Maybe<Html> {
  if (groups.length === 0) return undefined;
  const title = `The words that set each ${by} apart`;
  const listOf = (words: Word[]): Html[] =>
    words.slice(0, WORDS_SHOWN).map(({ word }, at) => html`${at > 0 && ", "}${named(masked(word))}`);
  return figure({
    title,
    note: html`The strongest first. A ${by} with no word beyond noise is left out.${caveat}`,
    wide: true,
    body: table(title, groups, [
      { heading: capitalised(by), cell: ([key]) => html`<span class="unbroken">${nameOf(key)}</span>` },
      { heading: "Words", cell: ([, words]) => listOf(words) },
    ]),
    origin: fromAnalyses(`distinctive-by-${by}`),
  });
}
