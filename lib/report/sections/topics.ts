import type { TopicSummary, TopicsDetails } from "../../studies/topics/fit.ts";
import { wordCloud } from "../charts/cloud.ts";
import { trendChart } from "../charts/lines.ts";
import { ACCENT } from "../colours.ts";
import type { Contents } from "../contents.ts";
import { designFactor, type Mean, noiseLimit, sizeOfGap } from "../evidence.ts";
import { figure, fromAnalyses, fromSql, missing, panels, table } from "../figure.ts";
import { decadeName, decimal, masked, percent, shorten } from "../format.ts";
import { type Html, html } from "../html.ts";
import { greatest, grouped, total } from "../rows.ts";
import type { Finding, Maybe, Section } from "../section.ts";
import { ARTISTS_OF_A_DECADE, hasSeveralSources } from "../trends.ts";

type TopicShare = { decade: number; topic: number; songs: number; share: number };
type DecadeWord = { decade: number; word: string; share: number; lift: number };

const MOST_TOPICS = 24;
const NAMING_WORDS = 3;
/** A decade of fewer songs than this says more about those songs than about its time. */
const FEWEST_SONGS = 10;

export function topicsSection(contents: Contents): Section {
  // An earlier release drew topics from any 30 English songs.
  const details = (contents.isEnglish ? contents.card("topics")?.details : undefined) as TopicsDetails | undefined;
  const topics = (details?.topics ?? []).toSorted((a, b) => b.share - a.share).slice(0, MOST_TOPICS);
  const shares = withoutThinDecades(contents.rows<TopicShare>("topics-per-decade"));
  return {
    id: "topics",
    title: "Topics",
    introduction: "Words that tend to occur together in the English songs, found by LDA. A song is a mix of topics.",
    findings: [risingTopic(contents, topics, shares)],
    blocks:
      topics.length > 0
        ? [
            topicTable(topics),
            overTime(topics, shares),
            decadeClouds(contents, new Set(shares.map(({ decade }) => decade))),
            shares.length === 0 &&
              missing(html`Songs with a <code>year</code> would add the topics over time and each decade's words.`),
          ]
        : [],
    needs: html`A few hundred English songs, and the study <code>topics</code>.`,
  };
}

function withoutThinDecades(shares: TopicShare[]): TopicShare[] {
  const decades = [...grouped(shares, ({ decade }) => decade).values()];
  const full = decades.filter((own) => total(own, ({ songs }) => songs) >= FEWEST_SONGS);
  return full.length > 0 ? full.flat() : shares;
}

function nameOf({ words }: TopicSummary, count = NAMING_WORDS): string {
  return words
    .slice(0, count)
    .map(({ word }) => shorten(masked(word)))
    .join(", ");
}

/** From the first full decade to the last. The topics' shares are not known by source, so several give no finding. */
function risingTopic(contents: Contents, topics: TopicSummary[], shares: TopicShare[]): Maybe<Finding> {
  if (hasSeveralSources(contents)) return undefined;
  const decades = contents
    .rows<Mean & { decade: number }>("lyrics-per-decade")
    .filter(({ measure, artists }) => measure === "sentiment" && artists >= ARTISTS_OF_A_DECADE);
  const ends = [decades.at(0), decades.at(-1)].filter((end) => end !== undefined);
  const rises = topics.flatMap((topic) => {
    const [from, to] = ends.flatMap((end) => {
      const share = shares.find((each) => each.topic === topic.topic && each.decade === end.decade)?.share;
      // A share varies no more than a coin with that chance.
      return share === undefined
        ? []
        : [{ ...end, share, error: designFactor(end, "topic") * Math.sqrt((share * (1 - share)) / end.songs) }];
    });
    const isRise = to && to.share - from.share > noiseLimit(topics.length) * Math.hypot(from.error, to.error);
    return isRise ? [{ topic, from, to, size: sizeOfGap(from.share, to.share) }] : [];
  });
  const rise = greatest(rises, ({ size }) => size);
  return (
    rise && {
      highlight: "A topic on the rise",
      sentence: html`The topic of ${nameOf(rise.topic, 6)} grew from ${percent(rise.from.share)} of an English song in the ${decadeName(rise.from.decade)} to ${percent(rise.to.share)} in the ${decadeName(rise.to.decade)}.`,
      size: rise.size,
    }
  );
}

function topicTable(topics: TopicSummary[]): Html {
  return figure({
    title: "The topics and their words",
    note: "Coherence (NPMI) is above zero where a topic's words meet in songs more often than by chance.",
    wide: true,
    body: table("The topics and their words", topics, [
      { heading: "Topic", cell: ({ topic }) => topic },
      { heading: "Likeliest words", cell: (topic) => nameOf(topic, topic.words.length) },
      { heading: "Share", cell: ({ share }) => percent(share), numeric: true },
      { heading: "NPMI", cell: ({ coherence }) => decimal(coherence, 3), numeric: true },
    ]),
    origin: fromSql("SELECT topic, rank, word, weight\nFROM topics\nORDER BY topic, rank"),
  });
}

function overTime(topics: TopicSummary[], shares: TopicShare[]): Maybe<Html> {
  const panelTop = greatest(shares, ({ share }) => share)?.share;
  if (!panelTop) return undefined;
  const byTopic = grouped(shares, ({ topic }) => topic);
  const each = topics.map((topic) => {
    const points = (byTopic.get(topic.topic) ?? []).map(({ decade, share }): [number, number] => [decade, share]);
    return {
      title: `${topic.topic} · ${nameOf(topic)}`,
      body: trendChart([{ label: nameOf(topic), colour: ACCENT, points }], {
        x: "Decade",
        y: "Share of a song",
        yFormat: (share) => percent(share),
        panelTop,
      }),
    };
  });
  return figure({
    title: "Topics over time",
    wide: true,
    body: panels(each),
    origin: fromAnalyses("topics-per-decade"),
  });
}

function decadeClouds(contents: Contents, shown: Set<number>): Maybe<Html> {
  const rows = contents.rows<DecadeWord>("words-per-decade").filter(({ decade }) => shown.has(decade));
  const decades = grouped(rows, ({ decade }) => decade);
  if (decades.size === 0) return undefined;
  const each = [...decades].map(([decade, words]) => ({
    title: decadeName(decade),
    body: wordCloud(
      words.map(({ word, share, lift }) => ({ word, weight: share * lift })).sort((a, b) => b.weight - a.weight),
      ACCENT,
    ),
  }));
  return figure({
    title: "The words of each decade",
    note: "A word is large if many of the decade's songs have it, and more of them than in other decades.",
    wide: true,
    body: panels(each),
    origin: fromAnalyses("words-per-decade"),
  });
}
