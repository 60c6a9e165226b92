import { creditParts, foldName, leadArtist } from "./names.ts";

/** What lies beyond is no name, and would only slow the patterns down. */
const LONGEST_NAME = 500;
const GUEST_CREDIT = /\s*[([](?:feat\.?|ft\.?|featuring|with)\s[^)\]]*[)\]]|\s+(?:feat\.|ft\.|featuring)\s.*/i;

/** What two rows share when they name one song in the same way. Null without a title or without an artist. */
export function matchKey(title: string | null, artist: string | null): string | null {
  return title && artist ? `${artistKey(artist)}|${titleKey(title)}` : null;
}

/** A title whatever its case, accents, punctuation, spacing or guests. Remixes and live versions keep their own keys. */
export function titleKey(title: string): string {
  const text = title.slice(0, LONGEST_NAME);
  return foldName(text.replace(GUEST_CREDIT, "") || text).replaceAll(" ", "");
}

/** The lead artist of a credit, whatever the case, accents, punctuation, spacing or a leading "The". */
export function artistKey(credit: string): string {
  return nameKey(leadArtist(credit.slice(0, LONGEST_NAME)));
}

/** The keys of everyone in a credit, the lead artist first. */
export function creditedArtists(credit: string): string[] {
  return [...new Set(creditParts(credit.slice(0, LONGEST_NAME)).map(nameKey))];
}

function nameKey(folded: string): string {
  return folded.replace(/^the /, "").replaceAll(" ", "");
}
