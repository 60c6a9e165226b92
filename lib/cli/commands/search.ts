import type { SearchOptions } from "../../api/types.ts";
import { count, plural } from "../../figures.ts";
import { NAME_LENGTH, shorten } from "../../text/shorten.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson } from "../terminal.ts";

export async function search({ lake, json }: Session, words: string[], { where, top }: SearchOptions): Promise<void> {
  const result = await lake.search(words.join(" "), { where, top, onProgress });
  if (json) return printJson(result);
  const { total, songs } = result;
  const oneLine = (text: string): string => shorten(text, NAME_LENGTH).replace(/\s+/g, " ");
  for (const { song_id, title, artist, year, line } of songs) {
    const name = [title ?? `(no title; song_id ${song_id})`, ...(artist === null ? [] : [artist])].map(oneLine);
    print(`${name.join(" - ")}${year === null ? "" : ` (${year})`}\n    ${line.replace(/\s*\n\s*/g, " / ")}`);
  }
  if (total === 0) print("No song has these words in a row.");
  else print(`\n${plural(total, "song")}${total > songs.length ? `, of which ${count(songs.length)} shown` : ""}.`);
}
