const ALREADY_FOLDED = /^[a-z0-9]+(?: [a-z0-9]+)*$/;
const PUNCTUATION = /[^\p{L}\p{M}\p{N}]+/gu;
/** Letters that Unicode does not take apart into a base and an accent. */
const SPELLED_OUT: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", đ: "d", ð: "d", ł: "l", ı: "i" };
const JOINER = String.raw`(?:featuring|feat\.?|ft\.?|duet with|with|vs\.?|and|&|\+|/)`;
/** An X joins two names unless a joiner follows it, as in "Lil Nas X Featuring". */
const BETWEEN_NAMES = new RegExp(String.raw`[\s([](?:${JOINER}|x(?!\s+[([]?${JOINER}\s))\s|[,;]\s`, "i");

/** Some files count these as several artists. */
export const NAMES_WITH_COMMAS = [
  ...["Tyler, The Creator", "Earth, Wind & Fire", "Crosby, Stills & Nash", "Crosby, Stills, Nash & Young"],
  ...["Emerson, Lake & Palmer", "Blood, Sweat & Tears", "Peter, Paul and Mary", "Dave Dee, Dozy, Beaky, Mick & Tich"],
  ...["Hamilton, Joe Frank & Reynolds", "Ray, Goodman & Brown", "Bell, Book & Candle", "Medeski, Martin & Wood"],
  ...["Black Country, New Road", "Does It Offend You, Yeah?", "Now, Now", "nothing,nowhere.", "Oh, Sleeper"],
  ...["Fear, and Loathing in Las Vegas", "Slaughter Beach, Dog", "Defiance, Ohio", "Invent, Animate", "Hey, Ily!"],
  ...["Sa, Rodrix & Guarabyra", "Sá, Rodrix & Guarabyra", "Kitty, Daisy & Lewis", "Lambert, Hendricks & Ross"],
];

/**
 * A name or title without its case, accents and punctuation: "Beyoncé & JAY-Z" is "beyonce and jay z". A name that is
 * all punctuation, such as "!!!", stays as it is.
 */
export function foldName(name: string): string {
  const lower = name.toLowerCase();
  if (ALREADY_FOLDED.test(lower)) return lower;
  const folded = lower
    .replace(/['’‘`´.]/g, "")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[ßæœøđðłı]/g, (letter) => SPELLED_OUT[letter])
    .replaceAll("&", " and ")
    .replace(PUNCTUATION, " ");
  return folded.trim() || lower.trim();
}

/** The folded names in a credit, the lead artist first: "A & B Featuring C" is a, b and c. */
export function creditParts(credit: string): string[] {
  return credit
    .split(BETWEEN_NAMES)
    .map(foldName)
    .filter((part) => part !== "");
}

/** The folded name that a credit starts with. */
export function leadArtist(credit: string): string {
  const end = credit.search(BETWEEN_NAMES);
  return foldName(end > 0 ? credit.slice(0, end) : credit);
}
