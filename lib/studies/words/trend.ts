import { wilsonInterval } from "../../ml/proportions.ts";
import type { Corpus } from "./corpus.ts";
import type { Phrase } from "./phrase.ts";
import type { Group } from "./segment.ts";
import type { Selection } from "./selection.ts";

export type Grouping = "year" | "decade" | "genre";

export interface TrendPoint {
  term: string;
  group: number | string;
  songs: number;
  of: number;
  share: number;
  low: number;
  high: number;
}

type Key = TrendPoint["group"] | null;

const KEY_OF: Record<Grouping, (group: Group) => Key> = {
  year: ([, year]) => year,
  decade: ([, year]) => (year === null ? null : 10 * Math.floor(year / 10)),
  genre: ([, , genre]) => genre,
};

/** The points, term by term and in the groups' order, and how many songs are in no group. */
export async function trendOf(
  corpus: Corpus,
  phrases: readonly Phrase[],
  { by, selection }: { by: Grouping; selection?: Selection },
): Promise<{ points: TrendPoint[]; ungrouped: number }> {
  const tallies = new Map<Key, { of: number; songs: number[] }>();
  await corpus.forEach(async (songs) => {
    const { segment } = songs;
    const [groups, groupOfRow, mask] = await Promise.all([
      segment.groups(),
      segment.groupOfRow(),
      selection?.maskOf(songs),
    ]);
    const sizes = mask ? countByGroup(mask, groupOfRow, groups.length) : groups.map(([, , , , size]) => size);
    const counts = await Promise.all(
      phrases.map(async ({ field, words }) =>
        countByGroup((await segment.matches(field, words)) ?? new Int32Array(), groupOfRow, groups.length, mask),
      ),
    );
    for (const [number, group] of groups.entries()) {
      if (sizes[number] === 0) continue;
      const key = KEY_OF[by](group);
      const tally = tallies.get(key) ?? { of: 0, songs: phrases.map(() => 0) };
      tallies.set(key, tally);
      tally.of += sizes[number];
      for (let term = 0; term < counts.length; term++) tally.songs[term] += counts[term][number];
    }
  });
  const ordered = [...tallies]
    .flatMap(([group, tally]) => (group === null ? [] : [{ group, ...tally }]))
    .sort((a, b) => (a.group < b.group ? -1 : 1));
  const points = phrases.flatMap(({ text: term }, at) =>
    ordered.map(({ group, of, songs: { [at]: songs } }) => {
      return { term, group, songs, of, share: songs / of, ...wilsonInterval(songs, of) };
    }),
  );
  return { points, ungrouped: tallies.get(null)?.of ?? 0 };
}

/** How many rows of each group have a value above 0. */
function countByGroup(
  values: Int32Array | Uint8Array,
  groupOfRow: Uint32Array,
  groups: number,
  mask?: Uint8Array,
): Int32Array {
  const counts = new Int32Array(groups);
  for (let row = 0; row < values.length; row++)
    counts[groupOfRow[row]] += (-values[row] >>> 31) & (mask ? mask[row] : 1);
  return counts;
}
