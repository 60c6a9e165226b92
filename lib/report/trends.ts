import type { Contents } from "./contents.ts";
import { type Difference, difference, isClear, type Mean } from "./evidence.ts";
import { figure, fromAnalyses, named, table } from "./figure.ts";
import { capitalised, decadeName } from "./format.ts";
import { type Content, type Html, html } from "./html.ts";
import { greatest, grouped, total } from "./rows.ts";
import type { Finding, Maybe } from "./section.ts";

/** How to speak of a measure that an analysis gives for the earliest and the latest third. */
export interface Trended {
  measure: string;
  title: string;
  /** Starts a sentence, in lower case: "the share of repeated lines". */
  quantity: string;
  rose: string;
  fell: string;
  format(value: number): string;
  /** A sentence that ends its finding. */
  caveat?: string;
}

export interface Third extends Mean {
  /** Null for all sources together. */
  source: string | null;
  period: "early" | "late";
  first_year: number;
  last_year: number;
  mean_year: number;
}

interface Change {
  early: Third;
  late: Third;
  found: Difference;
}

/** What the mix of sources has to do with a change in all of them together. */
type Mix = "one source" | "holds" | "inflated" | "explained" | "unknown";

export interface Trend {
  of: Trended;
  pooled: Change;
  /** Undefined unless the pooled change is beyond noise. */
  mix?: Mix;
  /** Of several sources, the largest that shows a change by itself. */
  alone?: Change;
}

const VERDICTS: Record<Mix, string> = {
  "one source": "",
  holds: "It holds within the files too.",
  inflated: "Part of that comes from the mix of files.",
  explained: "That is mostly the mix of files.",
  unknown: "It may only be the mix of files.",
};
/** A decade of fewer artists than this is too thin to quote. */
export const ARTISTS_OF_A_DECADE = 30;

export function trendsOf(contents: Contents, analysis: string, measures: readonly Trended[]): Trend[] {
  const byMeasure = grouped(contents.rows<Third>(analysis), ({ measure }) => measure);
  return measures.flatMap((of): Trend[] => {
    const scopes = grouped(byMeasure.get(of.measure) ?? [], ({ source }) => source);
    const changes = [...scopes.values()].flatMap(([early, late]): Change[] => {
      const found = late && difference(early, late);
      return found ? [{ early, late, found }] : [];
    });
    const pooled = changes.find(({ early }) => early.source === null);
    if (!pooled) return [];
    const own = changes.filter((change) => change !== pooled);
    const clear = own.filter(({ found }) => isClear(found, measures.length * own.length));
    const mix = scopes.size > 2 ? mixOf(pooled, own) : "one source";
    const alone = greatest(clear, ({ early, late }) => early.songs + late.songs);
    return [{ of, pooled, mix: isClear(pooled.found, measures.length) ? mix : undefined, alone }];
  });
}

/** Whether the songs that have a year are from several sources. */
export function hasSeveralSources(contents: Contents): boolean {
  return contents.rows<Third>("lyrics-trends").some(({ source }) => source !== null);
}

/** Compares the change a year within the sources, each weighted by its precision, with that across them. */
function mixOf(pooled: Change, own: Change[]): Mix {
  const years = ({ early, late }: Change): number => late.mean_year - early.mean_year;
  const weightOf = (change: Change): number => (years(change) / change.found.error) ** 2;
  const weight = total(own, weightOf);
  if (weight === 0) return "unknown";
  const across = pooled.found.amount / years(pooled);
  const kept = total(own, (change) => (weightOf(change) * change.found.amount) / years(change)) / weight / across;
  const reach = 2 / Math.sqrt(weight) / Math.abs(across);
  if (kept < 0.5) return kept + reach < 1 ? "explained" : "unknown";
  if (kept - reach <= 0) return "unknown";
  return kept + reach < 1 ? "inflated" : "holds";
}

function isReal({ mix }: Trend): boolean {
  return mix !== undefined && mix !== "explained" && mix !== "unknown";
}

/** `decades` give a change of the whole lake more telling ends than its thirds, where they are full enough. */
export function trendFindings(trends: Trend[], decades: (Mean & { decade: number })[] = []): Maybe<Finding>[] {
  const doubted = trends.filter((trend) => trend.mix && !isReal(trend) && !trend.alone);
  return [
    ...trends.map((trend) => {
      const { of, pooled, mix, alone } = trend;
      if (mix && isReal(trend)) {
        const span = (mix === "one source" && acrossDecades(trend, decades)) || acrossThirds(of, pooled);
        return findingOf(
          of,
          pooled,
          html`${capitalised(of.quantity)} ${span}.${mix !== "one source" && ` ${VERDICTS[mix]}`}`,
        );
      }
      if (!alone) return undefined;
      const together = mix
        ? `In all files together it ${verb(pooled)} from ${of.format(pooled.early.mean)} to ${of.format(pooled.late.mean)}. ${VERDICTS[mix]}`
        : "In all files together it shows no clear change.";
      const source = named(alone.early.source ?? "");
      return findingOf(of, alone, html`In ${source}, ${of.quantity} ${acrossThirds(of, alone)}. ${together}`);
    }),
    mixFinding(
      doubted.filter(({ mix }) => mix === "explained"),
      "Only the mix of files",
      "That comes mostly from which files cover which years.",
    ),
    mixFinding(
      doubted.filter(({ mix }) => mix === "unknown"),
      "Perhaps the mix of files",
      "The files cover different years, and show too little by themselves to tell that from a real change.",
    ),
  ];
}

function findingOf({ rose, fell, caveat }: Trended, { found }: Change, claim: Html): Finding {
  const sentence = html`${claim}${caveat && ` ${caveat}`}`;
  return { highlight: found.amount > 0 ? rose : fell, sentence, size: found.size };
}

function mixFinding(trends: Trend[], highlight: string, reason: string): Maybe<Finding> {
  const changes = trends.map(({ of, pooled }) => `${of.quantity} ${verb(pooled)}`);
  const listed = new Intl.ListFormat("en-GB").format(changes);
  return trends.length > 0 && { highlight, sentence: html`Over the years, ${listed} in all files together. ${reason}` };
}

function verb({ found }: Change): string {
  return found.amount > 0 ? "rose" : "fell";
}

/** A stray first year, such as 1, would make the span absurd. */
export function yearsOf({ period, first_year, last_year }: Third): string {
  if (first_year === last_year) return `in ${first_year}`;
  return period === "early" ? `up to ${last_year}` : `since ${first_year}`;
}

function acrossThirds({ format }: Trended, change: Change): string {
  const { early, late } = change;
  return `${verb(change)} from ${format(early.mean)} (${yearsOf(early)}) to ${format(late.mean)} (${yearsOf(late)})`;
}

function acrossDecades({ of, pooled }: Trend, decades: (Mean & { decade: number })[]): string | undefined {
  const full = decades.filter(({ measure, artists }) => measure === of.measure && artists >= ARTISTS_OF_A_DECADE);
  if (full.length < 3) return undefined;
  const [first, last] = [full[0], full[full.length - 1]];
  const found = difference(first, last);
  if (!found || found.z < 2 || found.amount * pooled.found.amount < 0) return undefined;
  return `${verb(pooled)} from ${of.format(first.mean)} in the ${decadeName(first.decade)} to ${of.format(last.mean)} in the ${decadeName(last.decade)}`;
}

export function trendTable(trends: Trend[], analysis: string, title: string): Maybe<Html> {
  if (trends.length === 0) return undefined;
  const cell = ({ of }: Trend, third: Third): Content =>
    html`${of.format(third.mean)}<small class="unbroken">${of.format(third.low ?? third.mean)} to ${of.format(third.high ?? third.mean)}</small>`;
  const verdict = ({ pooled, mix }: Trend): string =>
    mix ? `It ${verb(pooled)}. ${VERDICTS[mix]}` : "No clear change.";
  const [{ early, late }] = trends.map(({ pooled }) => pooled);
  return figure({
    title,
    note: "The earliest third against the latest, with 95% intervals that allow for an artist's songs being alike.",
    wide: true,
    body: table(title, trends, [
      { heading: "Measure", cell: ({ of }) => of.title },
      { heading: capitalised(yearsOf(early)), cell: (trend) => cell(trend, trend.pooled.early), numeric: true },
      { heading: capitalised(yearsOf(late)), cell: (trend) => cell(trend, trend.pooled.late), numeric: true },
      { heading: "Verdict", cell: verdict },
    ]),
    origin: fromAnalyses(analysis),
  });
}
