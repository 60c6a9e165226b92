import type { Credits } from "./naming.ts";

const STAMP = /\[(\d{1,3}):(\d{1,2})(?:[.:](\d{1,3}))?\]/g;
const LEADING_STAMPS = new RegExp(`^(?:${STAMP.source}\\s*)+`);
const WORD_STAMP = /<\d{1,3}:\d{1,2}(?:[.:]\d{1,3})?>/g;
/** "[Chorus: Name]" is no tag. */
const TAG = /^\[(ti|ar|al|au|by|re|ve|id|la|lr|length|offset|tool|encoding|hash|sign|total|language|#)\s*:(.*)\]$/i;
const CREDITS: Record<string, keyof Credits> = { ti: "title", ar: "artist", al: "album" };
/** It keeps a small file from growing into a huge song. */
const MOST_REPEATS = 100;

/** Whether a text is in the LRC format, whatever its name. */
export function hasTimeStamps(text: string): boolean {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  return lines.filter((line) => LEADING_STAMPS.test(line.trim())).length * 2 >= lines.length;
}

/** The lines in the order in which they are sung, so a line with several time stamps comes several times. */
export function readLrc(text: string): { lyrics: string; tags: Credits } {
  const tags: Credits = {};
  const sung: { seconds: number; words: string }[] = [];
  let hasRepeats = false;
  for (const line of text
    .trim()
    .split("\n")
    .map((written) => written.trim())) {
    const tag = TAG.exec(line);
    if (tag) {
      const credit = CREDITS[tag[1].toLowerCase()];
      if (credit) tags[credit] ||= tag[2].trim() || undefined;
      continue;
    }
    const stamps = [...(LEADING_STAMPS.exec(line)?.[0] ?? "").matchAll(STAMP)];
    const times = stamps.map(
      ([, minutes, seconds, fraction = "0"]) => 60 * Number(minutes) + Number(`${seconds}.${fraction}`),
    );
    const words = line.replace(STAMP, "").replace(WORD_STAMP, "").replace(/ {2,}/g, " ").trim();
    hasRepeats ||= times.length > 1;
    for (const seconds of times.length > 0 ? times.slice(0, MOST_REPEATS) : [sung.at(-1)?.seconds ?? 0])
      sung.push({ seconds, words });
  }
  if (hasRepeats) sung.sort((a, b) => a.seconds - b.seconds);
  return { lyrics: sung.map(({ words }) => words).join("\n"), tags };
}
