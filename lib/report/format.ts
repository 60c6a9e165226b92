import { shorten as cut } from "../text/shorten.ts";
import { visible } from "./html.ts";

const LOCALE = "en-US";
const WHOLE = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 0 });
const COMPACT = new Intl.NumberFormat(LOCALE, { notation: "compact", maximumSignificantDigits: 3 });

/** For a value that could not be measured. */
const NOTHING = "–";

/** More than this of a text cannot show, even if most of it is spaces. */
const LONGEST_READ = 4000;

export function whole(value: number | null): string {
  return value === null ? NOTHING : WHOLE.format(value);
}

/** 1.2K, 3.45M. */
export function compact(value: number): string {
  return COMPACT.format(value).replace("-", "−");
}

export function decimal(value: number | null | undefined, digits: number): string {
  if (typeof value !== "number") return NOTHING;
  return value
    .toFixed(digits)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
}

/** Only none is 0%, and only all is 100%. */
export function percent(share: number, digits = 0): string {
  const step = 10 ** -digits;
  if (share > 0 && share * 100 < step / 2) return `<${step.toFixed(digits)}%`;
  if (share < 1 && share * 100 >= 100 - step / 2) return `>${(100 - step).toFixed(digits)}%`;
  return `${decimal(share * 100, digits)}%`;
}

/** "1 song", "1,800 songs". */
export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function decadeName(decade: number): string {
  return `${decade}s`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "matchRate" and "match_rate" become "Match rate". */
export function humanise(name: string): string {
  const words = name.replace(/_/g, " ").replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (capital) => ` ${capital.toLowerCase()}`);
  return capitalised(words)
    .replace(/\bauc\b/i, "AUC")
    .replace(/(?<=[a-z])R2$/, " R²");
}

/** A report is made to be passed around, and these rank high among the words of real lyrics. */
const OFFENSIVE =
  /\b(?:nigg(?:a|er)|fag(?:got)?s?\b|(?:mother|motha|mutha)?fuck|bitch|cunt|shit(?!a)|puss(?:y|ies))[a-z]*/gi;

/** Words from lyrics, with slurs and the strongest swearing starred out. The tables keep them as they are. */
export function masked(words: string): string {
  return words.replace(OFFENSIVE, (word) => `${word[0]}${"*".repeat(word.length - 2)}${word.at(-1)}`);
}

/** Text from the data on one line, cut if it is long. */
export function shorten(text: string, length?: number): string {
  return cut(visible(cut(text, LONGEST_READ).replace(/\s+/g, " ")), length);
}
