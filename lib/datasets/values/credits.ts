import { tidyName } from "../../text/invisible.ts";
import { NAMES_WITH_COMMAS } from "../../text/names.ts";
import { quoted } from "../../text/shorten.ts";
import type { ColumnFormat, ColumnSample, ReadContext } from "../dataset.ts";
import { hasAlias, plainName } from "../header/names.ts";
import { isCutAtCommas, readList } from "./lists.ts";

/** A comma never parts two artists: the file parts them otherwise, or names one artist to a cell. */
const WHOLE = "whole";
/** Only a comma with no space after it does, as in "The Weeknd,Tyler, The Creator". */
const TIGHT = "tight commas";

/** Columns that tell how many artists a row has. A singular "artist id" may be the first one's alone. */
const ID_LISTS = [
  /^(?:track)?(?:artist(?:ids|uris)|artists(?:ids?|uris?)|idartists)$/,
  ...["Künstler-URI(s)", "URI(s) de l'artiste", "URI(s) del artista", "URI(s) do artista"],
];
const COUNTS = [/^(?:artists?count|(?:n|num|numberof)artists)$/];

/** For a file that gives no evidence of its own. */
const KNOWN = new Set(NAMES_WITH_COMMAS.map(comparable));
const MOST_PARTS = 5;
/** Joining parts takes time by the square of their number. */
const LONGEST_CREDIT = 1000;
/** What never starts a name. */
const CONTINUATION =
  /^\s*(?:(?:jr|sr|inc|ltd)\.?(?:$|\s+(?:&|and|feat|ft|with)\b|\s+&)|(?:ii|iii|the)\s*$|& |and (?:his|her|the) )/i;
const PAIR = /\s(?:&|and)\s/;
const EPITHET = /^\s+the\s/i;

/** In a column that lists artists with commas, far more cells than this have one. */
const RARE = 0.01;
const MOST_LEARNED_NAMES = 200;
/** The highest that `likelihood` gives. */
const LIKELY = 3;

/** The artists of a credit. `companion` is the row's list of their ids, or their number. */
export function readCredit(cell: string, { notation, names }: ReadContext, companion = ""): string[] | undefined {
  const credit = tidyName(cell);
  if (credit.length > LONGEST_CREDIT || !isCutAtCommas(credit)) return readList(credit);
  const count = /^\d{1,2}(?:\.0)?$/.test(companion) ? Number(companion) : (readList(companion)?.length ?? 0);
  if (count === 1 || (notation === WHOLE && count === 0)) return [credit];
  let parts = joinWhere(credit.split(","), isCertain);
  if (notation === TIGHT && parts.length !== count) parts = joinWhere(parts, (_, next) => next.startsWith(" "));
  parts = joinNames(parts, (name) => KNOWN.has(comparable(name)) || (count === 0 && !!names?.includes(name.trim())));
  while (count > 0 && parts.length > count) {
    const scores = parts.slice(1).map((next, at) => likelihood(parts[at], next));
    const best = scores.indexOf(Math.max(...scores));
    if (scores[best] === 0) break;
    parts.splice(best, 2, `${parts[best]},${parts[best + 1]}`);
  }
  return parts.map((part) => part.trim()).filter((part) => part !== "");
}

/** Learns from the file's first rows what its commas mean. */
export function surveyCredits({ header, file, position }: ColumnSample): ColumnFormat {
  const plain = file.header.map(plainName);
  const companion = [ID_LISTS, COUNTS]
    .map((aliases) => plain.findIndex((name) => hasAlias([name], aliases)))
    .find((found) => found !== -1);
  const credits = [...new Set(file.rows.map((row) => tidyName(row[position].slice(0, LONGEST_CREDIT))))];
  const cut = credits.filter(isCutAtCommas);
  const lists = cut.map(certainParts).filter((parts) => parts.length > 1);
  const semicolons = credits.filter((credit) => credit.includes(";") && !/&#?\w+;/.test(credit)).length;
  if (semicolons > 0 && semicolons >= lists.length) return { notation: WHOLE, companion };
  const tight = lists.filter((parts) => parts.slice(1).some((part) => !part.startsWith(" "))).length;
  if (2 * tight > lists.length) return { notation: TIGHT, companion };
  if (companion !== undefined || credits.some((credit) => credit.includes("\\,"))) return { companion };
  const isSingular = !/artists|\(s\)|\(n\)|names|performers|singers/i.test(header);
  if (isSingular && lists.length > 0 && lists.length <= RARE * credits.length) {
    return { notation: WHOLE, warning: keptWhole(header, lists[0].join(",")) };
  }
  const names = inseparableNames(credits.map((credit) => (isCutAtCommas(credit) ? certainParts(credit) : [credit])));
  return names.length > 0 ? { names, warning: keptWhole(header, names[0]) } : {};
}

function keptWhole(header: string, name: string): string {
  return (
    `Under "${header}", a name such as ${quoted(name)} was read as one artist, not cut at its comma. ` +
    "To list several artists, put semicolons between them."
  );
}

/** Names shaped as "Salt, Rope & Tide" or "Moss, The Builder", whose parts the file never credits apart. */
function inseparableNames(credits: string[][]): string[] {
  const tally = new Map<string, number>();
  const add = (key: string): unknown => tally.set(key, (tally.get(key) ?? 0) + 1);
  const shaped = new Map<string, string[]>();
  for (const parts of credits) {
    for (const [at, part] of parts.entries()) {
      add(part.trim());
      if (at === 0 || likelihood(parts[at - 1], part) < LIKELY) continue;
      // The words before "A & B" may be several, as in "Salt, Sand, Rope & Tide".
      const isWholeCredit = at === parts.length - 1 && PAIR.test(part) && parts.slice(0, at).every(isOneWord);
      const run = parts.slice(isWholeCredit ? 0 : at - 1, at + 1);
      shaped.set(run.join(",").trim(), run);
      add(run.join(",").trim());
    }
  }
  const hasPlainLists = credits.some((parts) => parts.length > 1 && !shaped.has(parts.join(",").trim()));
  return [...shaped]
    .filter(([name, run]) => {
      const together = tally.get(name) ?? 0;
      // Among lists, one credit such as "Zerb, The Chainsmokers" is as likely to be of two.
      const isAttested = !hasPlainLists || together > 1 || PAIR.test(name);
      return isAttested && run.every((part) => tally.get(part.trim()) === together);
    })
    .map(([name]) => name)
    .slice(0, MOST_LEARNED_NAMES);
}

/** How much the comma between two parts looks like one inside a name, from 0. */
function likelihood(part: string, next: string): number {
  const isShortPair = PAIR.test(next) && next.trim().split(" ").length === 3;
  if (isOneWord(part) && next.startsWith(" ") && (isShortPair || EPITHET.test(next))) return LIKELY;
  if (PAIR.test(next) || EPITHET.test(next)) return 2;
  return isOneWord(part) && isOneWord(next) ? 1 : 0;
}

function isOneWord(part: string): boolean {
  return !part.trim().includes(" ");
}

function certainParts(credit: string): string[] {
  return joinNames(joinWhere(credit.split(","), isCertain), (name) => KNOWN.has(comparable(name)));
}

/** "Ray, Jr.", "10,000 Maniacs" and "Tide (Ann, Bo)". */
function isCertain(part: string, next: string): boolean {
  const isNumber = /(?:^|\s)\d{1,3}$/.test(part) && /^000\b/.test(next);
  const isInBrackets = part.lastIndexOf("(") > part.lastIndexOf(")") && !/^[^)]*\(/.test(next);
  return isNumber || isInBrackets || CONTINUATION.test(next);
}

function joinWhere(parts: string[], belongTogether: (part: string, next: string) => boolean): string[] {
  const joined = parts.slice(0, 1);
  for (const next of parts.slice(1)) {
    if (belongTogether(joined[joined.length - 1], next)) joined[joined.length - 1] += `,${next}`;
    else joined.push(next);
  }
  return joined;
}

/** Joins each longest run of parts that is a name. */
function joinNames(parts: string[], isName: (name: string) => boolean): string[] {
  const joined: string[] = [];
  for (let start = 0; start < parts.length; ) {
    let end = Math.min(parts.length, start + MOST_PARTS);
    while (end > start + 1 && !isName(parts.slice(start, end).join(","))) end--;
    joined.push(parts.slice(start, end).join(","));
    start = end;
  }
  return joined;
}

/** Without its case, its spaces and any guest. */
function comparable(name: string): string {
  return name
    .toLowerCase()
    .replace(/\s(?:feat\.?|ft\.?|featuring|with)\s.*/, "")
    .replace(/,?\s(?:and|&)\s/g, "&")
    .replaceAll(" ", "");
}
