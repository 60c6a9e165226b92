import * as z from "zod";
import { charts } from "../../datasets/charts.ts";
import { plays } from "../../datasets/plays.ts";
import { songs } from "../../datasets/songs.ts";
import { tracks } from "../../datasets/tracks.ts";
import { plural } from "../../figures.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import type { Table } from "../../lake/table.ts";
import { inParallel, type ParallelWork } from "../../ml/parallel.ts";
import type { Column } from "../../parquet/columns.ts";
import {
  type ModelOutput,
  NotEnoughData,
  type RefitRule,
  type Study,
  type StudyContext,
  type StudyResult,
} from "../study.ts";
import { TableWriter } from "../table-writer.ts";
import { chartFigures } from "./chart-figures.ts";
import { NONE, TextList } from "./compact.ts";
import { coverParts } from "./covers.ts";
import { LINKED_KINDS, linkedSources } from "./freshness.ts";
import { assignIds } from "./ids.ts";
import { type Links, linkSpellings } from "./link.ts";
import { playCounts } from "./play-counts.ts";
import { Spellings } from "./spellings.ts";
import { covers, workKeys, works } from "./tables.ts";

type KeyedTable = Table<Record<"source" | "title" | "artist" | "match_key", Column<"string">>>;

/** In the order in which they give a work its title and artist. */
const TABLES: KeyedTable[] = [songs, tracks, charts, plays];
const MOST_SOURCES_NAMED = 3;
const LEAST_SONGS_A_THREAD = 5000;
/** Linking takes time by the size of the lake, so a large one is not linked again for a few more rows. */
const LEAST_SONGS_DEFERRED = 20_000;
const DEFERRED: RefitRule = { share: 0.1, leastRows: 0, onlyAdditions: true, lacks: "The new rows are not linked yet" };

type Covers = Awaited<ReturnType<typeof coverParts>>;

/** The lake's rows that name a song. */
interface Catalogue {
  spellings: Spellings;
  /** By row number: its spelling, or NONE without a title or an artist. */
  rows: Map<Table, Int32Array>;
  named: number;
  /** The sources that were loaded before `match_key` existed. */
  unkeyed: Set<string>;
}

export const study: Study = {
  name: "works",
  description: "Finds the same song across lyrics, charts, tracks and plays, and its covers.",
  revision: 1,
  inputs: LINKED_KINDS,
  anyInput: true,
  settings: z.object({}),
  train,
  refit: (_, data) => (data.count(songs) >= LEAST_SONGS_DEFERRED ? DEFERRED : undefined),
};

async function train(context: StudyContext): Promise<StudyResult> {
  const { data, output } = context;
  const halves = coversWork(
    () => data,
    () => linkWorks(context),
  );
  const [links, found] = (await inParallel(halves, data.sources, 2, data.count(songs) >= LEAST_SONGS_A_THREAD)) as [
    StudyResult,
    Covers,
  ];
  for (const part of found.parts) await output.addPart(covers, part);
  return { ...links, facts: { ...links.facts, ...found.facts } };
}

/** The second of two pieces is the covers. The first is always done by the thread that has `first`. */
export function coversWork(
  dataOf: (sources: LakeData["sources"]) => LakeData,
  first?: () => Promise<StudyResult>,
): ParallelWork<LakeData["sources"], StudyResult | Covers> {
  return {
    name: "covers",
    prepare: (sources) => (piece) => (piece === 0 && first ? first() : coverParts(dataOf(sources))),
  };
}

async function linkWorks({ data, output, current }: StudyContext): Promise<StudyResult> {
  const catalogue = await readCatalogue(data);
  const { spellings, named, unkeyed } = catalogue;
  if (named === 0) throw new NotEnoughData("no row has both a title and an artist");
  const links = linkSpellings(spellings);
  const idOf = await assignIds(spellings, links, current, output);

  const keyWriter = new TableWriter(output, workKeys);
  for (const [key, work] of links.workOfKey.entries()) {
    await keyWriter.add({ match_key: spellings.keyText(key), work_id: idOf(work) });
  }
  await keyWriter.flush();
  const inSeveralTables = await writeWorks(data, catalogue, links, idOf, output);
  return {
    rows: named,
    models: [],
    facts: {
      keys: links.workOfKey.length,
      works: links.anchors.length,
      worksInSeveralTables: inSeveralTables,
      rowsWithoutTitleOrArtist: TABLES.reduce((sum, table) => sum + data.count(table), 0) - named,
    },
    details: { sources: linkedSources(data.sources) },
    ...(unkeyed.size > 0 && { warnings: [withoutKeys([...unkeyed])] }),
  };
}

async function readCatalogue(data: LakeData): Promise<Catalogue> {
  const catalogue: Catalogue = { spellings: new Spellings(), rows: new Map(), named: 0, unkeyed: new Set() };
  let [lastSource, sourceNumber] = ["", 0];
  for (const table of TABLES) {
    const rows = new Int32Array(data.count(table)).fill(NONE);
    catalogue.rows.set(table, rows);
    await data.scan({ table, columns: ["source", "title", "artist", "match_key"] }, (record, row) => {
      const { source, title, artist, match_key } = record;
      if (!source || !title || !artist) return;
      if (source !== lastSource) [lastSource, sourceNumber] = [source, sourceNumber + 1];
      if (match_key === null) catalogue.unkeyed.add(source);
      rows[row] = catalogue.spellings.add(title, artist, match_key, sourceNumber);
      catalogue.named++;
    });
  }
  return catalogue;
}

/** Returns how many works are in more than one table. */
async function writeWorks(
  data: LakeData,
  { spellings, rows }: Catalogue,
  { workOfKey, anchors, isVersion }: Links,
  idOf: (work: number) => string,
  output: ModelOutput,
): Promise<number> {
  const workOf = (table: Table): ((row: number) => number) => {
    const ofRows = rows.get(table) ?? [];
    return (row) => (ofRows[row] === NONE ? NONE : workOfKey[spellings.keyOf(ofRows[row])]);
  };
  // The sources are ordered by name, and the sort is stable.
  const byTime = data.sources.toSorted((a, b) => (a.uploadedAt ?? 0) - (b.uploadedAt ?? 0));
  const lateness = new Map(byTime.map(({ name }, place) => [name, place]));
  const ids = new TextList();
  const shown = new Int32Array(anchors.length).fill(NONE);
  const tableCounts = new Uint8Array(anchors.length);
  const scores = new Int32Array(anchors.length);

  /** Prefers a usable row, then the later source, then the song itself to a version of it, then the later row. */
  const chooser = (
    table: Table,
  ): { chosen: Int32Array; offer(row: number, source: string | null, id: string | null, isUsable?: boolean): void } => {
    const [ofRows, workOfRow] = [rows.get(table) ?? [], workOf(table)];
    const chosen = new Int32Array(anchors.length).fill(NONE);
    const isNamedHere = shown.map((spelling) => Number(spelling === NONE));
    scores.fill(NONE);
    return {
      chosen,
      offer(row, source, id, isUsable = true): void {
        const work = workOfRow(row);
        if (work === NONE) return;
        const place = Number(isUsable) * byTime.length + (lateness.get(source ?? "") ?? 0);
        const score = 2 * place + 1 - isVersion[ofRows[row]];
        if (scores[work] === NONE) tableCounts[work]++;
        if (score < scores[work]) return;
        scores[work] = score;
        chosen[work] = id === null ? NONE : ids.add(id);
        if (isNamedHere[work]) shown[work] = ofRows[row];
      },
    };
  };
  const song = chooser(songs);
  await data.scan({ table: songs, columns: ["source", "song_id", "is_song"] }, ({ source, song_id, is_song }, row) =>
    song.offer(row, source, song_id, is_song !== false),
  );
  const track = chooser(tracks);
  await data.scan({ table: tracks, columns: ["source", "track_id"] }, ({ source, track_id }, row) =>
    track.offer(row, source, track_id, track_id !== null),
  );
  for (const table of TABLES.slice(2)) {
    const { offer } = chooser(table);
    await data.scan({ table, columns: ["source"] }, ({ source }, row) => offer(row, source, null));
  }
  const figures = await chartFigures(data, workOf(charts));
  const counts = await playCounts(data, workOf(plays), anchors.length);

  const writer = new TableWriter(output, works);
  const idAt = (place: number): string | null => (place === NONE ? null : ids.get(place));
  for (const [work, spelling] of shown.entries()) {
    const { chart, run } = figures.get(work) ?? {};
    await writer.add({
      work_id: idOf(work),
      title: spellings.title(spelling),
      artist: spellings.credit(spelling),
      song_id: idAt(song.chosen[work]),
      track_id: idAt(track.chosen[work]),
      chart_debut: run?.firstDate ?? null,
      chart_peak: run?.peak ?? null,
      chart_weeks: run?.weeks ?? null,
      plays: counts[work] || null,
      chart: chart || null,
    });
  }
  await writer.flush();
  return tableCounts.reduce((sum, count) => sum + Number(count > 1), 0);
}

function withoutKeys(sources: string[]): string {
  const names = sources.slice(0, MOST_SOURCES_NAMED).join(", ") + (sources.length > MOST_SOURCES_NAMED ? ", ..." : "");
  return (
    `match_key is null in ${plural(sources.length, "source")} that an earlier release loaded (${names}). ` +
    'The table works has their songs, but a join on match_key finds none of their rows until you run "songlake rebuild".'
  );
}
