import { namesOf, type Outline } from "./outline.ts";

/** Stands in a path for every item of a list, or every value of an object whose keys are data. */
export const EACH = null;
export type Path = (string | typeof EACH)[];

/** An object that holds the records, directly or further down. */
export interface Parent {
  path: Path;
  outline: Outline;
}

/** A parent's value that each of its records gets as a column. */
export interface Inherited {
  column: string;
  path: Path;
  /** How many steps of the path lead to the parent. */
  depth: number;
}

/** The columns that are handed down: a parent's names for each, and the names by which a record has its own. */
const HANDED_DOWN: Record<string, { from: RegExp; own: RegExp; chartsOnly?: boolean }> = {
  artist: {
    from: /^(?:primary_?)?artist(?:[._]?name|\.#text)?$/i,
    own: /^(?!.*(?:feat|producer|writer|album)).*(?:artist|performer|singer)/i,
  },
  album: { from: /^album(?:[._]?(?:name|title))?$/i, own: /album/i },
  release_date: { from: /^(?:release_?date|release_date_components\.year|(?:release_?)?year)$/i, own: /release|year/i },
  genre: { from: /^genre$/i, own: /genre/i },
  language: { from: /^language$/i, own: /language/i },
  // Beside other records, a date is that of the export.
  date: { from: /^(?:chart_?)?(?:date|week)$/i, own: /^(?:chart_?)?(?:date|week)$/i, chartsOnly: true },
  chart: { from: /^chart(?:_?name)?$/i, own: /^chart(?:_?name)?$/i, chartsOnly: true },
  region: { from: /^(?:region|country)$/i, own: /region|country/i, chartsOnly: true },
};
const RANK = /^(?:rank|pos|position|this_?week)$/i;
const PARTS_OF_A_SONG = /^(?:lyrics|lines|verses|sections|stanzas)$/i;

/** What the records lack and their parents have, the nearest parent first. Ids and measures are never handed down. */
export function inheritedBy(records: Parent, parents: Parent[]): Inherited[] {
  const own = [...records.outline.fields.keys(), ...namesOf(records.outline)];
  const isChart = own.some((name) => RANK.test(name));
  const inherited: Inherited[] = [];
  for (const parent of parents.toReversed()) {
    const names = namesOf(parent.outline);
    const handDown = (column: string, name: string | undefined): void => {
      const isOwn = own.some((ownName) => HANDED_DOWN[column]?.own.test(ownName) || ownName === column);
      if (name === undefined || isOwn || inherited.some((earlier) => earlier.column === column)) return;
      const keys = parent.outline.fields.has(name) ? [name] : name.split(".");
      inherited.push({ column, path: [...parent.path, ...keys], depth: parent.path.length });
    };
    for (const [column, { from, chartsOnly }] of Object.entries(HANDED_DOWN)) {
      if (isChart || !chartsOnly)
        handDown(
          column,
          names.find((name) => from.test(name)),
        );
    }
    const role = roleOf(parent, records.path[parent.path.length] ?? "") ?? (isChart ? "chart" : "parent");
    handDown(
      role,
      names.find((name) => /^(?:name|title)$/i.test(name)),
    );
  }
  return inherited;
}

/** What a parent's own name is to its records. `holder` is its key that leads to them. */
function roleOf({ path, outline }: Parent, holder: string): string | undefined {
  const has = (...keys: string[]): boolean => keys.some((key) => outline.fields.has(key));
  if (PARTS_OF_A_SONG.test(holder)) return "title";
  const called = /^(album|artist|playlist)s?$/i.exec(path.findLast((step) => step !== EACH) ?? "");
  if (called) return called[1].toLowerCase();
  if (has("owner", "collaborative", "snapshot_id")) return "playlist";
  if (has("album_type", "artist", "artists")) return "album";
  return /^(?:songs|albums)$/i.test(holder) ? "artist" : undefined;
}
