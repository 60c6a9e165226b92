import { Parser } from "htmlparser2";
import type { SongName } from "./match.ts";

const HEADING = /^(.+?)\s–\s(.+)\sLyrics\s\|\sGenius/;
const CHALLENGE_TITLE = /^(just a moment|attention required|access denied|verify you are (a )?human)/i;
const INSTRUMENTAL = /^\[?\(?(this song is an )?instrumental\)?\]?$/i;
const NEVER_LYRICS = ["script", "style", "button", "svg"];
const BLOCKS = ["div", "p"];

export interface SongPage {
  /** Empty for an instrumental, and for a song that nobody has transcribed. */
  lyrics: string;
  /** The song that the page says it is about, if it says so. */
  about?: SongName;
}

/** What the text inside an element is. An element without a role of its own has its parent's. */
type Role = "title" | "lyrics" | "placeholder" | "ignored";

export function readPage(html: string): SongPage | "challenge" | "unknown layout" {
  const text = textByRole(html);
  const lyrics = (text.lyrics ?? "")
    .split("\n")
    .map((line) => line.replace(/\s+/g, " ").trim())
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
  const title = text.title?.trim() ?? "";
  const heading = HEADING.exec(title);
  if (lyrics === "" && text.placeholder === undefined) {
    return !heading && CHALLENGE_TITLE.test(title) ? "challenge" : "unknown layout";
  }
  return {
    lyrics: INSTRUMENTAL.test(lyrics) ? "" : lyrics,
    ...(heading && { about: { artist: heading[1], title: heading[2] } }),
  };
}

function textByRole(html: string): Partial<Record<Role, string>> {
  const text: Partial<Record<Role, string>> = {};
  const open: (Role | undefined)[] = [];
  const write = (more: string): void => {
    const role = open.at(-1);
    if (role && role !== "ignored") text[role] = (text[role] ?? "") + more;
  };
  const endBlock = (name: string): void => {
    if (BLOCKS.includes(name) && /[^\n ] *$/.test(text.lyrics ?? "")) write("\n");
  };
  new Parser({
    onopentag(name: string, attributes: Record<string, string>): void {
      const inherited = open.at(-1);
      open.push(inherited === "ignored" ? inherited : (roleOf(name, attributes) ?? inherited));
      if (name === "br") write("\n");
      endBlock(name);
    },
    // In HTML only <br> ends a line.
    ontext: (more: string): void => write(more.replace(/[\r\n]/g, " ")),
    onclosetag(name: string): void {
      endBlock(name);
      open.pop();
    },
  }).end(html);
  return text;
}

/** Genius marks its lyrics with an attribute, and in its two earlier layouts did so with a class. */
function roleOf(name: string, attributes: Record<string, string>): Role | undefined {
  const classes = attributes.class ?? "";
  if (NEVER_LYRICS.includes(name) || attributes["data-exclude-from-selection"] === "true") return "ignored";
  if (classes.includes("LyricsHeader__")) return "ignored";
  if (classes.includes("LyricsPlaceholder__")) return "placeholder";
  if (attributes["data-lyrics-container"] === "true" || classes.includes("Lyrics__Container")) return "lyrics";
  if (name === "div" && classes === "lyrics") return "lyrics";
  return name === "title" ? "title" : undefined;
}
