import { creditParts, foldName, leadArtist } from "../../text/names.ts";

export interface SongName {
  title: string;
  artist: string;
}

/** Text in brackets, or after a dash. */
const ASIDE = /\([^()]*\)|\[[^[\]]*\]|\s[-–—]\s.*/g;

// These four are tried on folded text.
const GUEST_OR_FILM = /^(feat|featuring|ft|from) /;
const SAME_RECORDING =
  /^(\d{4} )?(remaster(ed)?|(single|album|lp|radio|mono|stereo|original) (version|edit|mix)|mono|stereo)( \d{4})?$/;
const OTHER_VERSION =
  /\b(re ?mix(ed)?|mix|rmx|live|unplugged|sessions?|concert|tour|performance|acoustic|demo|instrumental|karaoke|cover|version|edit|extended|dub|reprise|interlude|skit|poem|medley|mashup|freestyle|snippet|sped up|slowed|a ?c+ap+el+a|take \d+|translation|traduccion|traducao|traduction|traduzione|ubersetzung|romanized)\b/;
const SEQUEL = /\b(part|pt) (?!(1|i|one)\b)\w+/;
/** "And His Orchestra" names nobody. */
const BACKING = /^(his|her|their) |^(the )?(orchestra|chorus|band|friends|jr|sr)$/;

enum Likeness {
  None,
  /** The same but for a subtitle that one of them leaves out. */
  Close,
  Same,
}

/** The candidates that are this song, those with the very title first. */
export function matchesOf<T extends SongName>(wanted: SongName, candidates: readonly T[]): T[] {
  const byArtist = candidates.filter(({ artist }) => isCredited(wanted.artist, artist));
  return [Likeness.Same, Likeness.Close].flatMap((likeness) =>
    byArtist.filter(({ title }) => titleLikeness(wanted.title, title) === likeness),
  );
}

/** What to search for, in order: the title with the whole credit, then with each of the credit's parts. */
export function queriesFor({ title, artist }: SongName): string[] {
  const parts = namedParts(artist).map((part) => asWritten(part, artist));
  const shortTitle = firstSide(title).replace(ASIDE, " ").trim() || title;
  const queries = [artist, ...parts].map((credit) => `${title} ${credit}`);
  queries.push(`${shortTitle} ${parts[0] ?? artist}`);
  return queries
    .map((query) => query.replace(/\s+/g, " "))
    .filter((query, index, all) => all.findIndex((other) => foldName(other) === foldName(query)) === index);
}

/** Only the candidate's lead counts: two bands that share a guest, or "& The Band", are still two bands. */
function isCredited(credit: string, candidate: string): boolean {
  const names = [credit, ...namedParts(withLetters(credit))].map(nameKey);
  // Genius tells namesakes apart in brackets, as in "Ada (Band)".
  const lead = leadArtist(withLetters(candidate).replace(/\s\(.*\)$/, ""));
  return [candidate, lead].some((name) => names.includes(nameKey(name)));
}

function namedParts(credit: string): string[] {
  return creditParts(credit.replaceAll("/", " / ")).filter((part, index) => index === 0 || !BACKING.test(part));
}

/** A folded name in the credit's own spelling, since a search finds "P!nk" and not "p nk". */
function asWritten(part: string, credit: string): string {
  const words = credit.split(/[\s/()[\],;]+/);
  for (let length = 1; length <= words.length; length++) {
    for (let start = 0; start + length <= words.length; start++) {
      const written = words.slice(start, start + length).join(" ");
      if (foldName(written) === part) return written;
    }
  }
  return part;
}

function titleLikeness(wanted: string, candidate: string): Likeness {
  const likeness = sideLikeness(uncensored(wanted, candidate), candidate);
  if (likeness !== Likeness.None) return likeness;
  return sideLikeness(firstSide(wanted), candidate) === Likeness.None ? Likeness.None : Likeness.Close;
}

/** The charts star out letters that Genius prints. Each such word is filled in from the candidate, if it fits. */
function uncensored(title: string, candidate: string): string {
  return title.replace(/[a-z]+\*[a-z*]*/gi, (word) => {
    const pattern = new RegExp(`\\b${word.replaceAll("*", "[a-z]")}\\b`, "i");
    return pattern.exec(candidate)?.[0] ?? word;
  });
}

function sideLikeness(wantedTitle: string, candidateTitle: string): Likeness {
  const [wanted, candidate] = [wantedTitle, candidateTitle].map(parseTitle);
  if (wanted.whole === candidate.whole) return Likeness.Same;
  // "Part 2" is not "Part 1", and two different subtitles may well be two songs.
  if (wanted.core !== candidate.core || (wanted.asides && candidate.asides)) return Likeness.None;
  const isOther = OTHER_VERSION.test(candidate.asides) || SEQUEL.test(wanted.asides + candidate.asides);
  return isOther ? Likeness.None : Likeness.Close;
}

function parseTitle(title: string): { whole: string; core: string; asides: string } {
  const whole = title.replace(ASIDE, (aside) => (isNeutral(foldName(aside)) ? " " : aside));
  const asides = foldName(whole.match(ASIDE)?.join(" ") ?? "");
  return { whole: titleKey(whole.trim() || title), core: titleKey(whole.replace(ASIDE, " ").trim() || title), asides };
}

function isNeutral(aside: string): boolean {
  return SAME_RECORDING.test(aside) || (GUEST_OR_FILM.test(aside) && !OTHER_VERSION.test(aside));
}

/** The charts list a double A-side as "One/Other". */
function firstSide(title: string): string {
  return title.split(/(?<!\d)\/|\/(?!\d)/)[0];
}

function titleKey(title: string): string {
  return nameKey(
    foldName(withLetters(title))
      .replace(/ing\b/g, "in")
      .replace(/\bpt\b/g, "part"),
  );
}

function nameKey(name: string): string {
  return foldName(withLetters(name)).replace(/^the /, "").replaceAll(" ", "");
}

/** The charts have "Ke$ha" where Genius has "Kesha". */
function withLetters(name: string): string {
  return name.replaceAll("$", "s");
}
