import { tracks } from "../../datasets/tracks.ts";
import { InputError } from "../../errors.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import type { Row } from "../../parquet/columns.ts";
import { artistKey, matchKey, titleKey, titlePieces } from "../../text/identity.ts";
import { foldName } from "../../text/names.ts";
import { quotedSong } from "../../text/shorten.ts";
import { isCredited, listSongs, preferring, spellingTerms } from "./titles.ts";

/**
 * The features that are compared, each with the least that counts as its spread. Where a lake's tracks hardly differ in
 * one, as pop songs in instrumentalness, differences that no one hears would otherwise weigh as much as any.
 */
const LEAST_SPREADS = {
  danceability: 0.05,
  energy: 0.05,
  valence: 0.05,
  acousticness: 0.05,
  instrumentalness: 0.05,
  speechiness: 0.05,
  liveness: 0.05,
  loudness: 1,
  tempo: 5,
};
type Feature = keyof typeof LEAST_SPREADS;
const FEATURES = Object.keys(LEAST_SPREADS) as Feature[];
const COLUMNS = ["source", "title", "artist", "artists", "track_id", "isrc", ...FEATURES] as const;
type Track = Row<Pick<typeof tracks.columns, (typeof COLUMNS)[number]>>;

const MOST_NAMESAKES = 1000;
const MOST_SUGGESTIONS = 10;
/** Of the letter triples in two titles. Below this, one is no misspelling of the other. */
const LEAST_TITLE_COSINE = 0.25;
const SCORE_DIGITS = 6;

export interface TrackNeighbour {
  title: string | null;
  artist: string | null;
  score: number;
  track_id: string | null;
}

export interface SoundQuery {
  title: string;
  artist?: string;
  top: number;
  signal: AbortSignal;
}

/**
 * The tracks that sound most like one, best first, and the features that it lacks. Two passes over the
 * table keep only the best so far, so it needs no index and a lake of any size takes the same memory.
 */
export async function nearestBySound(
  data: LakeData,
  query: SoundQuery,
): Promise<{ found: Omit<TrackNeighbour, "score">; neighbours: TrackNeighbour[]; lacking: string[] }> {
  const spreads = Object.fromEntries(
    FEATURES.map((feature) => [feature, new Spread(LEAST_SPREADS[feature])]),
  ) as Record<Feature, Spread>;
  const key = titleKey(query.title);
  const namesakes: Track[] = [];
  await scan(data, query, (track) => {
    for (const feature of FEATURES) spreads[feature].add(featureOf(track, feature));
    if (namesakes.length === MOST_NAMESAKES || titleKey(track.title ?? "") !== key) return;
    if (query.artist === undefined || isBy(track, query.artist)) namesakes.push({ ...track });
  });
  if (namesakes.length === 0) throw await unknownTitle(data, query);
  const { subject, copies } = subjectAmong(namesakes, query);

  const distanceTo = distanceFrom(subject, spreads);
  const own = new Set(copies.flatMap(identitiesOf));
  const nearest = new Nearest(query.top);
  await scan(data, query, (track) => {
    const distance = distanceTo(track);
    if (distance < nearest.limit && !identitiesOf(track).some((identity) => own.has(identity))) {
      nearest.add(track, distance);
    }
  });
  const neighbours = nearest.best().map(({ track: { title, artist, track_id }, distance }) => ({
    title,
    artist,
    score: Number((1 / (1 + distance)).toFixed(SCORE_DIGITS)),
    track_id,
  }));
  const found = { title: subject.title, artist: subject.artist, track_id: subject.track_id };
  return { found, neighbours, lacking: FEATURES.filter((feature) => featureOf(subject, feature) === null) };
}

function scan(data: LakeData, { signal }: SoundQuery, visit: (track: Track) => void): Promise<void> {
  return data.scan({ table: tracks, columns: COLUMNS }, (track) => {
    signal.throwIfAborted();
    visit(track);
  });
}

/** Spotify gives a tempo of 0 where it found no beat. */
function featureOf(track: Track, feature: Feature): number | null {
  const value = track[feature];
  return value === 0 && feature === "tempo" ? null : value;
}

function featuresOf(track: Track): Feature[] {
  return FEATURES.filter((feature) => featureOf(track, feature) !== null);
}

/** Older rows have no `match_key`, so it is made anew. Namesakes without an artist are one song if they sound the same. */
function songOf(track: Track): string {
  const { title, artist } = track;
  return matchKey(title, artist) ?? [titleKey(title ?? ""), ...FEATURES.map((feature) => track[feature])].join();
}

/** Tracks that share any of these are copies. */
function identitiesOf(track: Track): string[] {
  const { title, artist, track_id, isrc } = track;
  // A label, such as "Single Version" or a film's name, leaves the recording the same.
  const pieces = titlePieces(title ?? "").flatMap(({ kind, folded }) => (kind === "label" ? [] : [folded]));
  const unlabelled = matchKey(pieces.join(" "), artist);
  return [songOf(track), unlabelled, track_id && `id ${track_id}`, isrc && `isrc ${isrc}`].filter(
    (key) => key !== null,
  );
}

function isBy({ artists }: Track, artist: string): boolean {
  return [artists?.join(", ") ?? null, ...(artists ?? [])].some((credit) => isCredited(artist, credit));
}

/** The one track that is meant. Of its copies, that is the first with the most features, spelled as asked if one is. */
function subjectAmong(namesakes: Track[], { title, artist }: SoundQuery): { subject: Track; copies: Track[] } {
  const isAsSpelled = (track: Track): boolean => foldName(track.title ?? "") === foldName(title);
  const isLed = (track: Track): boolean => artist !== undefined && artistKey(track.artist ?? "") === artistKey(artist);
  const meant = preferring(preferring(namesakes, isLed), isAsSpelled);
  const songs = [...new Map(meant.map((track) => [songOf(track), track])).values()];
  if (songs.length > 1) {
    const advice = songs.some((track) => track.artist !== null)
      ? "Choose one with --artist"
      : "They have no artists to tell them apart";
    const asked = quotedSong({ title, artist: artist ?? null });
    throw new InputError(`More than one track is called ${asked}. ${advice}:${listSongs(songs)}`);
  }
  const copies = namesakes.filter((track) => songOf(track) === songOf(songs[0]));
  const most = Math.max(...copies.map((track) => featuresOf(track).length));
  const [subject] = preferring(
    copies.filter((track) => featuresOf(track).length === most),
    isAsSpelled,
  );
  if (most > 0) return { subject, copies };
  throw new InputError(
    `${quotedSong(subject)} has no audio features in ${subject.source}, so its sound cannot be compared. ` +
      "Load a file that gives its danceability, energy, tempo and so on.",
  );
}

async function unknownTitle(data: LakeData, query: SoundQuery): Promise<InputError> {
  const asked = new Map(spellingTerms(titleKey(query.title)).map(({ term, weight }) => [term, weight]));
  const nearest = new Nearest(MOST_SUGGESTIONS);
  await scan(data, query, (track) => {
    const terms = spellingTerms(titleKey(track.title ?? ""));
    const cosine = terms.reduce((sum, { term, weight }) => sum + weight * (asked.get(term) ?? 0), 0);
    if (cosine >= LEAST_TITLE_COSINE && -cosine < nearest.limit) nearest.add(track, -cosine);
  });
  const found = nearest.best().map(({ track }) => track);
  const advice = found.length > 0 ? ` The nearest are:${listSongs(found)}` : "";
  return new InputError(
    `No track is called ${quotedSong({ title: query.title, artist: query.artist ?? null })}.${advice}`,
  );
}

/**
 * The root mean square of the differences, in standard deviations. For a feature that a track lacks, the difference is
 * that to be expected of any track, so that a gap brings it no nearer. One that lacks over half cannot be compared.
 */
function distanceFrom(subject: Track, spreads: Record<Feature, Spread>): (track: Track) => number {
  const axes = featuresOf(subject).map((feature) => {
    const [origin, { mean, deviation }] = [Number(subject[feature]), spreads[feature]];
    return { feature, origin, deviation, expected: 1 + ((origin - mean) / deviation) ** 2 };
  });
  return (track) => {
    let sum = 0;
    let lacking = 0;
    for (const { feature, origin, deviation, expected } of axes) {
      const value = featureOf(track, feature);
      if (value === null) lacking++;
      sum += value === null ? expected : ((value - origin) / deviation) ** 2;
    }
    return 2 * lacking > axes.length ? Number.POSITIVE_INFINITY : Math.sqrt(sum / axes.length);
  };
}

/** A running mean and standard deviation, by Welford's method. */
class Spread {
  mean = 0;
  private count = 0;
  private squares = 0;

  constructor(private readonly least: number) {}

  add(value: number | null): void {
    if (value === null) return;
    const step = value - this.mean;
    this.mean += step / ++this.count;
    this.squares += step * (value - this.mean);
  }

  get deviation(): number {
    return Math.max(this.least, Math.sqrt(this.squares / this.count));
  }
}

/** The nearest tracks so far, with the nearest copy of each. Of equals, the earlier comes first. */
class Nearest {
  /** A track that is no nearer than this cannot be among them. */
  limit = Number.POSITIVE_INFINITY;
  private found: { track: Track; distance: number }[] = [];

  constructor(private readonly count: number) {}

  add(track: Track, distance: number): void {
    if (this.found.push({ track: { ...track }, distance }) >= 2 * this.count) this.best();
  }

  best(): { track: Track; distance: number }[] {
    const seen = new Set<string>();
    this.found = this.found
      .sort((a, b) => a.distance - b.distance)
      .filter(({ track }) => {
        const identities = identitiesOf(track);
        const isNew = !identities.some((identity) => seen.has(identity));
        for (const identity of identities) seen.add(identity);
        return isNew;
      })
      .slice(0, this.count);
    if (this.found.length === this.count) this.limit = this.found[this.count - 1].distance;
    return this.found;
  }
}
