import { formatFor } from "../formats/index.ts";
import type { Input, Span } from "../formats/input.ts";
import { Fault, type FileRecord, type ReadRequest, Reject, type Take } from "../formats/records.ts";
import type { ColumnType } from "../parquet/columns.ts";
import { quoted, shorten } from "../text/shorten.ts";
import { type Dataset, fieldsOf } from "./dataset.ts";
import type { Layout } from "./file-layout.ts";
import { hasAlias, plainName } from "./header/names.ts";
import { type AnyRow, RowCleaner } from "./row-cleaner.ts";
import { partOf, SongJoiner, type SongParts } from "./song-parts.ts";
import { songs } from "./songs.ts";
import { isLateNameUnstored, Redactor } from "./unstored.ts";

const MOST_WARNINGS = 20;

type ReadSpan = Pick<ReadRequest, "start" | "end" | "blockBytes" | "arena">;

/** Which of a file's ranges is being read. */
interface RangePlace {
  range: number;
  ranges: number;
  spanOf(range: number): Promise<Span>;
}

/** Accounts for every record of a part of a file: it is a row, a reject, or no row at all. */
export class RowReader {
  readonly cleaner: RowCleaner;
  readonly warnings = new Set<string>();
  /** How many records were joined into songs. */
  joined = 0;
  private readonly redactor: Redactor;
  private readonly late = new Set<string>();

  constructor(
    private readonly dataset: Dataset,
    private readonly layout: Layout,
    context: { source: string; thisYear: number },
  ) {
    this.cleaner = new RowCleaner(dataset, layout, context);
    this.redactor = new Redactor(layout);
  }

  /** The columns that the records so far have, and the header lacks. */
  get lateNames(): string[] {
    return [...this.late];
  }

  /** Batches of rows and rejects, in the file's order. The caller finishes the rows with `dataset.complete`. */
  read(input: Input, stretch: ReadSpan, place?: RangePlace): AsyncGenerator<(AnyRow | Reject)[]> {
    const { parts } = this.layout;
    return parts
      ? this.readSongs(input, stretch, parts, place)
      : this.records(input, stretch, (record) => this.take(record));
  }

  /**
   * A song may lie across a cut. So a range leaves to the one before it the song of its own first record, and reads on
   * past its end to finish the song of the next range's first record.
   */
  private async *readSongs(
    input: Input,
    stretch: ReadSpan,
    parts: SongParts,
    place?: RangePlace,
  ): AsyncGenerator<(AnyRow | Reject)[]> {
    const { range = 0, ranges = 1 } = place ?? {};
    const joiner = new SongJoiner(
      parts,
      range === 0,
      this.layout.columns.map(({ position }) => position),
    );
    const rowOf = (song: FileRecord | undefined): (AnyRow | Reject)[] => {
      this.joined = joiner.joined;
      if (!song) return [];
      const row = this.take(song);
      return [
        row instanceof Fault ? new Reject(song.offset, row, parts.key.map((at) => song.text(at)).join(", ")) : row,
      ];
    };
    for await (const batch of this.records(input, stretch, partOf)) {
      yield batch.flatMap((part) => (part instanceof Reject ? part : rowOf(joiner.add(part, true))));
    }
    let beyond = 0;
    for (let later = range + 1; place && later < ranges; later++) {
      for await (const batch of this.records(input, { ...stretch, ...(await place.spanOf(later)) }, partOf)) {
        for (const part of batch) {
          if (part instanceof Reject) continue;
          const ended = rowOf(joiner.add(part, beyond++ === 0));
          if (ended.length > 0) yield ended;
          if (!joiner.hasOpenSong) return;
        }
      }
    }
    yield rowOf(joiner.end());
  }

  private async *records<T>(input: Input, part: ReadSpan, take: Take<T | Reject>): AsyncGenerator<(T | Reject)[]> {
    const request: ReadRequest = {
      ...part,
      shortCells: this.positionsOf("string"),
      longCells: this.positionsOf("text"),
      warn: (warning) => this.warn(warning),
    };
    const { layout, redactor } = this;
    for await (const batch of formatFor(layout).read(input, layout, request, take)) {
      yield batch.map((outcome) => (outcome instanceof Reject ? redactor.ofText(outcome) : outcome));
    }
  }

  private take(record: FileRecord): AnyRow | Reject | Fault {
    const named = Math.min(record.count, record.names.length);
    for (let cell = this.layout.header.length; cell < named; cell++)
      if (!record.lacks(cell)) this.noteLate(record.names[cell]);
    const row = this.cleaner.clean(record);
    return row instanceof Fault ? this.redactor.ofRecord(record, row) : row;
  }

  /** The plan has chosen the columns, so such a key goes to `extra` even if its name is a known one. */
  private noteLate(name: string): void {
    if (this.late.has(name)) return;
    this.late.add(name);
    if (isLateNameUnstored(name, this.layout)) return;
    // Lyrics would have made the file another kind.
    const fields = [...fieldsOf(this.dataset), ...fieldsOf(songs).filter(([, { required }]) => required)];
    const [column] = fields.find(([, { aliases }]) => hasAlias([plainName(name)], aliases)) ?? [];
    if (column === undefined) return;
    this.warn(
      `The key ${quoted(name)} first appears far into the file, so it was kept in extra. To read it as ${column}, give --map ${column}=${shorten(name)}.`,
    );
  }

  private positionsOf(type: ColumnType): number[] {
    const { dataset, layout } = this;
    return layout.columns.filter(({ name }) => dataset.columns[name].type === type).map(({ position }) => position);
  }

  private warn(warning: string): void {
    if (this.warnings.size < MOST_WARNINGS) this.warnings.add(warning);
  }
}
