import { NAME_LENGTH, shorten } from "./text/shorten.ts";

export function count(value: number): string {
  return value.toLocaleString("en-US");
}

export function plural(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
}

export function byteSize(bytes: number): string {
  const unit = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return unit === 0 ? `${bytes} B` : `${(bytes / 1000 ** unit).toFixed(1)} ${" kMGT"[unit]}B`;
}

export function duration(seconds: number): string {
  return seconds < 120 ? `${seconds.toFixed(1)} s` : `${(seconds / 60).toFixed(1)} min`;
}

const LISTED_NAMES = 5;

export function listed(names: readonly string[]): string {
  const more = names.length - LISTED_NAMES;
  const shown = names.slice(0, LISTED_NAMES).map((name) => shorten(name, NAME_LENGTH));
  return shown.join(", ") + (more > 0 ? ` and ${count(more)} more` : "");
}

/** The files of a folder tend to have the same problem. Each message comes once, after the sources that have it. */
export function saidOnce(problems: readonly { source?: string; message: string }[]): string[] {
  const sources = new Map<string, string[]>();
  for (const { source, message } of problems) {
    if (!sources.has(message)) sources.set(message, []);
    if (source !== undefined) sources.get(message)?.push(source);
  }
  return [...sources].map(([message, names]) => (names.length > 0 ? `${listed(names)}: ${message}` : message));
}

/** A name as it is typed in a command that a message suggests. */
export function shellWord(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
