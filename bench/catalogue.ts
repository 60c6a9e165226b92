import { join } from "node:path";
import { Random } from "../lib/ml/random.ts";
import { writeOnce } from "./corpus.ts";
import { stanzasByGenre } from "./stanzas.ts";

const SONGS_PER_ARTIST = 8;
const SONGS_PER_WRITE = 10_000;
const LONGEST_TITLE_WORDS = 5;
const ASIDES = [" (Remix)", " - Live", " - 2011 Remaster", " (Part 2)", " (Once More)", " (feat. A Guest)"];
/** One row in this many names the song before it again, in another way. */
const ROWS_PER_VARIANT = 8;

/**
 * The path of a CSV of songs with next to no lyrics. The corpus's titles are "Song 1" and so on, which are easy to tell
 * apart. These are runs of words from lyrics, so that many artists share a title and many titles are nearly alike.
 */
export function catalogueIn(folder: string, songs: number, songsOfOneArtist: number): Promise<string> {
  return writeOnce(join(folder, `catalogue-${songs}-${songsOfOneArtist}.csv`), () => blocks(songs, songsOfOneArtist));
}

function* blocks(songs: number, songsOfOneArtist: number): Generator<string> {
  const random = new Random(1);
  const words = [...stanzasByGenre().values()].flat().flatMap((stanza) => stanza.match(/[A-Za-z']+/g) ?? []);
  const vocabulary = [...new Set(words)];
  const nameOf = (artist: number): string =>
    [artist, Math.floor(artist / vocabulary.length) + 7 * artist]
      .map((at) => vocabulary[at % vocabulary.length])
      .join(" ");
  const anyArtist = (): string => nameOf(random.below(Math.ceil(songs / SONGS_PER_ARTIST)));
  let [title, artist, block] = ["", "", "id,title,artist,lyrics\n"];
  for (let id = 1; id <= songs; id++) {
    if (id % ROWS_PER_VARIANT === 0) {
      const slip = random.below(title.length);
      const way = random.below(ASIDES.length + 2);
      if (way < ASIDES.length) title += ASIDES[way];
      else if (way === ASIDES.length) artist = `${anyArtist()} & ${artist}`;
      else title = `${title.slice(0, slip)}e${title.slice(slip)}`;
    } else {
      const start = random.below(words.length - LONGEST_TITLE_WORDS);
      title = words.slice(start, start + 1 + random.below(LONGEST_TITLE_WORDS)).join(" ");
      artist = id <= songsOfOneArtist ? "One Artist" : anyArtist();
    }
    block += `s${id},${title},${artist},we sing it all night long\n`;
    if (id % SONGS_PER_WRITE === 0 || id === songs) {
      yield block;
      block = "";
    }
  }
}
