/** The most of a cell that stands in a sentence or a table. */
const CELL_LENGTH = 60;
/** The most of a source's or a column's name. Such names often differ only at their ends. */
export const NAME_LENGTH = 200;

let graphemes: Intl.Segmenter | undefined;

/** Users' text in at most `length` code units, cut between characters. Its cost does not grow with the text. */
export function shorten(text: string, length = CELL_LENGTH): string {
  if (text.length <= length) return text;
  graphemes ??= new Intl.Segmenter("en");
  // Whether a character ends here depends on the code point that follows, which may take two units.
  const end = graphemes.segment(text.slice(0, length + 1)).containing(length - 1)?.index;
  return `${text.slice(0, end).trimEnd()}…`;
}

/** Users' text for a message: short, in quotes and on one line. */
export function quoted(text: string, length = CELL_LENGTH): string {
  return JSON.stringify(shorten(text, length));
}

/** A song's title and artist, for a message. */
export function quotedSong({ title, artist }: { title: string | null; artist: string | null }): string {
  const name = title === null ? "(no title)" : quoted(title, NAME_LENGTH);
  return artist === null ? name : `${name} by ${quoted(artist, NAME_LENGTH)}`;
}
