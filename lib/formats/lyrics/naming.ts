/** What is known of a song besides its lyrics. */
export interface Credits {
  title?: string;
  artist?: string;
  album?: string;
  genre?: string;
}

/** Folders that say nothing of the songs in them. */
const PLAIN_FOLDER =
  /^(?:(?:song[ _-]?)?lyrics?|songs?|te?xts?|lrcs?|data(?:set)?|corpus|files|music|raw|train|test|(?:cd|dis[ck]) ?\d+|\d+s?|.)$/i;
const GENRE_FOLDER =
  /^(?:pop|rock|rap|hip[ _-]?hop|country|metal|jazz|blues|folk|soul|r[&n]?b|reggae|punk|indie|electronic|disco|gospel|latin|k-?pop)$/i;
/** "99 Problems" and "7 Rings" keep their numbers, and so does "311 - Amber". */
const TRACK_NUMBER = /^(?:\d{1,2}(?:\.\s+|\s*[-_)]\s*(?!\d))|0\d{1,2}[\s._-]+)(?=\S)/;
const WORD_LYRICS = /^lyrics_|[ _-]+\(?lyrics\)?$/i;
const DASH = /\s+[-–—]\s+/;
/** What follows a dash in a title. */
const VERSION =
  /^(?:\d{4} )?(?:remaster(?:ed)?(?: \d{4})?|live(?: (?:at|from|in) .*)?|acoustic|demo|mono|.*\b(?:remix|version|edit))$/i;

/** Guesses from a path below the collection's own folder: `[Genre/]Artist/Album/01 Title.txt` or `Artist - Title.txt`. */
export function creditsInPath(path: string): { inName: Credits; inFolders: Credits } {
  const steps = path.normalize("NFC").split("/");
  const stem = (steps.pop() ?? "").replace(/\.(?:txt|lrc)$/i, "").trim();
  const name = spaced(stem.replace(WORD_LYRICS, "").replace(TRACK_NUMBER, "")) || stem;
  const folders = steps.filter((folder) => !PLAIN_FOLDER.test(folder)).map(spaced);
  const genre = GENRE_FOLDER.test(folders[0] ?? "") ? folders.shift() : undefined;
  const inFolders = { genre, artist: folders[0], album: folders[1] };
  const dash = DASH.exec(name);
  const after = dash ? name.slice(dash.index + dash[0].length) : "";
  if (!dash || VERSION.test(after)) return { inName: { title: name }, inFolders };
  const before = name.slice(0, dash.index);
  const isTitleFirst = after.toLowerCase() === inFolders.artist?.toLowerCase();
  const inName = isTitleFirst
    ? { title: before, artist: after }
    : { title: after.replace(TRACK_NUMBER, ""), artist: before };
  return { inName, inFolders };
}

function spaced(name: string): string {
  return (name.includes(" ") ? name : name.replaceAll("_", " ")).trim();
}
