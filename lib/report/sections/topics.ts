import type { TopicSummary, TopicsDetails } from "../../studies/topics/fit.ts";
import { wordCloud } from "../charts/cloud.ts";
import { trendChart } from "../charts/lines.ts";
import { ACCENT } from "../colours.ts";
import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, fromSql, missing, panels, table } from "../figure.ts";
import { decadeName, decimal, masked, percent, shorten } from "../format.ts";
import { type Html, html } from "../html.ts";
import { greatest, grouped, total } from "../rows.ts";
import type { Finding, Maybe, Section } from "../section.ts";

type TopicShare = { decade: number; topic: number; songs: number; share: number };
type DecadeWord = { decade: number; word: string; share: number; lift: number };

const MOST_TOPICS = 24;
const NAMING_WORDS = 3;
/** A decade of fewer songs than this says more about those songs than about its time. */
const FEWEST_SONGS = 10;

export function topicsSection(contents: Contents): Section {
  const details = contents.card("topics")?.details as TopicsDetails | undefined;
  const topics = (details?.topics ?? []).toSorted((a, b) => b.share - a.share).slice(0, MOST_TOPICS);
  const shares = withoutThinDecades(contents.rows<TopicShare>("topics-per-decade"));
  return {
    id: "topics",
    title: "Topics",
    introduction: "Words that tend to occur together in the English songs, found by LDA. A song is a mix of topics.",
    findings: [topics.length > 0 && largestTopic(topics[0])],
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
    needs: html`A file with a few hundred English songs would fill this section, once the study <code>topics</code> has run.`,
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

function largestTopic(topic: TopicSummary): Finding {
  return {
    highlight: shorten(nameOf(topic), 28),
    sentence: html`The largest topic makes up ${percent(topic.share)} of the average English song. Its likeliest words are ${nameOf(topic, 6)}.`,
  };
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
