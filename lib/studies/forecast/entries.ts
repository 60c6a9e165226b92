import { DAY_MS, mondayOf } from "../../datasets/values/dates.ts";
import { MOST_MISSING_WEEKS } from "./calendar.ts";
import type { Chart, Credit, Position } from "./chart.ts";

const TOP = 10;
const YEAR_DAYS = 365.25;
/** An artist's recent weeks on the chart count half as much after this many days. */
const HALF_LIFE = YEAR_DAYS;
/** Stands for the time since something that has never happened. */
const NEVER = 100 * YEAR_DAYS;

/** What the chart has shown of an artist so far. */
class Artist {
  songs = 0;
  weeks = 0;
  longStays = 0;
  topTens = 0;
  firstDebut: number | undefined;
  lastDebut: number | undefined;
  lastSeen: number | undefined;
  private fading = 0;

  constructor(readonly number: number) {}

  addWeek(date: number): void {
    this.fading = this.recentWeeks(date) + 1;
    this.lastSeen = date;
    this.weeks++;
  }

  recentWeeks(date: number): number {
    return this.fading * 0.5 ** ((date - (this.lastSeen ?? date)) / HALF_LIFE);
  }
}

/** A song's time on the chart so far, re-entries included. */
export interface Stay {
  readonly song: Credit;
  readonly artists: readonly Artist[];
  readonly debut: number;
  readonly debutRank: number;
  weeks: number;
  /** The date on which it reached the weeks that count as lasting. */
  lastedOn?: number;
  bestRank: number;
  /** Of its latest week. */
  monday: number;
  weeksOnChart: number | null;
}

/** What is known on the date of a debut. The artists do not yet count that date. */
interface Debut {
  date: number;
  rank: number;
  /** The last position of that date's chart. */
  size: number;
  newEntries: number;
  lead: Artist;
  artists: readonly Artist[];
  /** The ranks of the lead artist's new entries, this among them, and of their older songs. The best is first. */
  newRanks: readonly number[];
  oldRanks: readonly number[];
}

const log = Math.log1p;
const since = (date: number, earlier: number | undefined): number =>
  log((earlier === undefined ? NEVER : date - earlier) / 7);

/** Counts are logarithms, which suits the linear model and is all the same to a tree. */
const MEASURES: Record<string, (debut: Debut) => number> = {
  month: ({ date }) => new Date(date * DAY_MS).getUTCMonth() + 1,
  "debut rank": ({ rank, size }) => Math.log(rank / size),
  "new entries": ({ newEntries }) => log(newEntries),
  "artist's new entries": ({ newRanks }) => log(newRanks.length),
  "place among the artist's new entries": ({ newRanks, rank }) => log(newRanks.indexOf(rank)),
  "artist's older songs on the chart": ({ oldRanks }) => log(oldRanks.length),
  "artist's best current rank": ({ oldRanks, size }) => Math.log((oldRanks[0] ?? 2 * size) / size),
  "artist's earlier songs": ({ lead }) => log(lead.songs),
  "artist's earlier weeks": ({ lead }) => log(lead.weeks),
  "artist's recent weeks": ({ lead, date }) => log(lead.recentWeeks(date)),
  "artist's long stays": ({ lead }) => log(lead.longStays),
  "artist's share of long stays": ({ lead }) => (lead.longStays + 1) / (lead.songs + 3),
  "artist's top tens": ({ lead }) => log(lead.topTens),
  "artist's time away": ({ lead, date }) => since(date, lead.lastSeen),
  "time since the artist's last debut": ({ lead, date }) => since(date, lead.lastDebut),
  "length of the artist's career": ({ lead, date }) => since(date, lead.firstDebut ?? date),
  guests: ({ artists }) => log(artists.length - 1),
  "guests' recent weeks": ({ artists, date }) =>
    log(Math.max(0, ...artists.slice(1).map((guest) => guest.recentWeeks(date)))),
};

export const FEATURES = Object.keys(MEASURES);

export interface Entry {
  readonly stay: Readonly<Stay>;
  /** In the order of `FEATURES`. */
  readonly features: readonly number[];
}

/**
 * The chart's new entries, by date and rank, and the number of songs whose debut it does not show. It replays the chart
 * date by date and takes an entry's features as it appears, so no later row can reach them.
 */
export function newEntries(positions: Chart["positions"], weeks: number): { entries: Entry[]; alreadyOn: number } {
  const replay = new Replay(weeks);
  const entries = [...positions].sort(([a], [b]) => a - b).flatMap(([date, rows]) => replay.next(date, rows));
  return { entries, alreadyOn: replay.stays.size - entries.length };
}

class Replay {
  readonly stays = new Map<string, Stay>();
  private readonly artists = new Map<string, Artist>();
  private monday = Number.NEGATIVE_INFINITY;
  private previousMonday = Number.NEGATIVE_INFINITY;
  /** How much more often `weeks_on_chart` has risen by one in a week than not. Some files hold the final total there. */
  private countsWeeks = 0;

  constructor(private readonly weeks: number) {}

  /** Takes the next date's chart, and gives its new entries. */
  next(date: number, rows: readonly Position[]): Entry[] {
    if (mondayOf(date) !== this.monday) [this.previousMonday, this.monday] = [this.monday, mondayOf(date)];
    const positions = bestOfEachSong(rows);
    const known = positions.map(({ song }) => this.stays.get(song.key));
    for (const [index, stay] of known.entries()) if (stay) this.checkCount(stay, positions[index]);
    const placed = positions.map((position, index) => ({
      position,
      stay: known[index] ?? this.begin(date, position),
      isNew: !known[index] && this.isDebut(position),
    }));
    const entries = entriesAmong(date, placed);
    for (const { stay, position } of placed) this.record(date, stay, position);
    return entries;
  }

  private checkCount({ monday, weeksOnChart: before }: Stay, { weeksOnChart }: Position): void {
    if (monday === this.monday - 7 && before !== null && weeksOnChart !== null) {
      this.countsWeeks += weeksOnChart === before + 1 ? 1 : -1;
    }
  }

  private ownCount({ weeksOnChart }: Position): number | null {
    return this.countsWeeks > 0 ? weeksOnChart : null;
  }

  /** Without the chart's own count, a song that is first seen after a missing week may have entered in that week. */
  private isDebut(position: Position): boolean {
    const count = this.ownCount(position);
    return count === null ? this.previousMonday === this.monday - 7 : count <= 1;
  }

  private begin(debut: number, { song, rank }: Position): Stay {
    const artists = song.artists.map((key) => {
      const artist = this.artists.get(key) ?? new Artist(this.artists.size);
      this.artists.set(key, artist);
      return artist;
    });
    const bestRank = Number.POSITIVE_INFINITY;
    const stay = { song, artists, debut, debutRank: rank, weeks: 0, bestRank, monday: Number.NaN, weeksOnChart: null };
    this.stays.set(song.key, stay);
    return stay;
  }

  private record(date: number, stay: Stay, position: Position): void {
    const isNewWeek = stay.monday !== this.monday;
    const count = this.ownCount(position);
    const elapsed = (this.monday - this.previousMonday) / 7;
    // A song on both sides of a short gap was on the chart meanwhile.
    const bridges = count === null && stay.monday === this.previousMonday && elapsed <= MOST_MISSING_WEEKS + 1;
    const weeks = isNewWeek ? Math.max(stay.weeks + (bridges ? elapsed : 1), count ?? 0) : stay.weeks;
    const justLasted = stay.weeks < this.weeks && weeks >= this.weeks;
    for (const artist of stay.artists) {
      if (stay.weeks === 0) {
        artist.songs++;
        artist.firstDebut ??= date;
        artist.lastDebut = date;
      }
      if (isNewWeek) artist.addWeek(date);
      if (justLasted) artist.longStays++;
      if (position.rank <= TOP && stay.bestRank > TOP) artist.topTens++;
    }
    if (justLasted) stay.lastedOn = date;
    if (isNewWeek) stay.weeksOnChart = position.weeksOnChart;
    stay.weeks = weeks;
    stay.bestRank = Math.min(stay.bestRank, position.rank);
    stay.monday = this.monday;
  }
}

/** By rank. Files may overlap, and their order must not matter. */
function bestOfEachSong(rows: readonly Position[]): Position[] {
  const seen = new Set<string>();
  const written = ({ song }: Position): string => `${song.title}\0${song.artist}`;
  return rows
    .toSorted(
      (a, b) =>
        a.rank - b.rank || (b.weeksOnChart ?? -1) - (a.weeksOnChart ?? -1) || (written(a) < written(b) ? -1 : 1),
    )
    .filter(({ song }) => !seen.has(song.key) && seen.add(song.key));
}

function entriesAmong(date: number, placed: { position: Position; stay: Stay; isNew: boolean }[]): Entry[] {
  const debuts = placed.filter(({ isNew }) => isNew);
  const ranks = new Map(
    debuts.map(({ stay }) => [stay.artists[0], { newRanks: [] as number[], oldRanks: [] as number[] }]),
  );
  for (const { position, stay, isNew } of placed) {
    for (const artist of stay.artists) ranks.get(artist)?.[isNew ? "newRanks" : "oldRanks"].push(position.rank);
  }
  const size = placed.at(-1)?.position.rank ?? 0;
  const measures = Object.values(MEASURES);
  return debuts.map(({ stay }) => {
    const { artists, debutRank: rank } = stay;
    const { newRanks = [], oldRanks = [] } = ranks.get(artists[0]) ?? {};
    const debut = { date, rank, size, newEntries: debuts.length, lead: artists[0], artists, newRanks, oldRanks };
    return { stay, features: measures.map((measure) => measure(debut)) };
  });
}
