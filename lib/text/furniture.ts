import { asBuffer } from "../bytes.ts";
import { isSameTitle } from "./titles.ts";
import { trimBytes } from "./trim.ts";

export interface Page {
  lyrics: Uint8Array;
  /** The page's heading names another song than the row does. */
  namesAnotherTitle: boolean;
}

const HEADING_MARK = Buffer.from("Lyrics");
const ADVERT_MARK = Buffer.from("You might also like");
/** A heading may follow a long list of translations. */
const HEADING_WINDOW = 2000;
const FOOTER_WINDOW = 100;
/** The last bytes that a footer can have: those of "Embed", "Copy", a row of stars and "(1409618)". */
const FOOTER_ENDS = new Set(Buffer.from("dy*)"));

const CONTRIBUTORS = /^\d+ Contributors?/;
const TRANSLATIONS = /^Translations(?=\S)/;
/** The page's title, then "Lyrics" with the song glued to it or on the next line. */
const HEADING = /^(?!\[[^\]]*Lyrics\])([^\n]{1,2000}?)\sLyrics(?![ ,.!?:;)\]])/;
/** Some people replace the line ends with spaces. */
const LOOSE_HEADING = /^([^\n]{1,2000}?)\sLyrics/;
const GLUED_START = /^[[\p{Lu}]/u;
const DESCRIPTION = /^[^[]{0,600}?(?:…|\.\.\.)\s?Read More\s*/;
const EMBED = /(?:\d{1,2}\.\dK|\d{1,3}K?)?Embed(?:Share URLCopyEmbedCopy)?$/;
const LICENCE_NOTICE = /\*{7} This Lyrics is NOT for Commercial use \*{7}(?:\s*\(\d+\))?$/;
const TICKETS = /See [^\n]{1,120}? LiveGet tickets as low as \$\d+(?:\n(?=You might also like))?/g;
/** Glued to the next line. With a space or a stop after it, it is somebody's lyric. */
const GLUED_ADVERT = /You might also like(?=[[("“\p{Lu}\p{Lo}\d])/gu;
const ADVERT = /^You might also like\n|You might also like(?![ ,.!?])/gm;

/** Removes what Genius's pages and Musixmatch put around and inside trimmed lyrics. Most lyrics are never decoded. */
export function removeFurniture(lyrics: Uint8Array, title: string | null): Page {
  const bytes = Buffer.isBuffer(lyrics) ? lyrics : asBuffer(lyrics);
  if (!mayHaveFurniture(bytes)) return { lyrics, namesAnotherTitle: false };
  const page = bytes.toString();
  const footless = withoutFooter(page);
  const heading = findHeading(footless, title, footless !== page);
  const body = heading ? footless.slice(heading.length).replace(DESCRIPTION, "") : footless;
  const song = body.replace(TICKETS, "").replace(body === page ? GLUED_ADVERT : ADVERT, "");
  return {
    lyrics: song === page ? lyrics : trimBytes(Buffer.from(song)),
    namesAnotherTitle: heading?.namesAnotherTitle ?? false,
  };
}

function mayHaveFurniture(lyrics: Buffer): boolean {
  const heading = lyrics.indexOf(HEADING_MARK);
  if ((heading !== -1 && heading < HEADING_WINDOW) || lyrics.includes(ADVERT_MARK)) return true;
  if (!FOOTER_ENDS.has(lyrics[lyrics.length - 1])) return false;
  return /Embed(?:Copy)?$|Commercial use/.test(lyrics.toString("latin1", Math.max(0, lyrics.length - FOOTER_WINDOW)));
}

function withoutFooter(page: string): string {
  const tail = page.slice(-FOOTER_WINDOW);
  const footer = LICENCE_NOTICE.exec(tail) ?? EMBED.exec(tail);
  // The button is glued to the last line. After a space, "Embed" is a word of the song.
  if (!footer || (footer[0] === "Embed" && tail.endsWith(" Embed") && !HEADING.test(page))) return page;
  return page.slice(0, -footer[0].length);
}

/** A first line can end in "Lyrics" by chance, so a heading needs a second sign that this is a scraped page. */
function findHeading(
  page: string,
  title: string | null,
  hasFooter: boolean,
): { length: number; namesAnotherTitle: boolean } | undefined {
  const credit = CONTRIBUTORS.exec(page)?.[0] ?? "";
  const rest = page.slice(credit.length);
  const isTranslated = TRANSLATIONS.test(rest);
  const isCertain = credit !== "" || isTranslated;
  const strict = HEADING.exec(rest);
  const heading = strict ?? LOOSE_HEADING.exec(rest);
  if (!heading) return undefined;
  const isNamed = title !== null && isSameTitle(heading[1], title, { glued: isTranslated });
  const isGlued = GLUED_START.test(rest.slice(heading[0].length));
  if (!isCertain && !(strict ? hasFooter || isNamed || isGlued : hasFooter && isNamed)) return undefined;
  return { length: credit.length + heading[0].length, namesAnotherTitle: title !== null && !isNamed };
}
