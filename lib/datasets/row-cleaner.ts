import { Fault, type FileRecord } from "../formats/records.ts";
import type { Columns, Row } from "../parquet/columns.ts";
import { tidyName } from "../text/invisible.ts";
import { quoted } from "../text/shorten.ts";
import { trimBytes, trimText } from "../text/trim.ts";
import { CellCache } from "./cell-cache.ts";
import { type Dataset, type Field, fieldsOf, type ReadContext } from "./dataset.ts";
import { ExtraReader } from "./extra.ts";
import type { Layout } from "./file-layout.ts";
import { plainName } from "./header/names.ts";

/** Rows share their values, so none may be changed in place. */
export type AnyRow = Row<Columns>;
type AnyValue = AnyRow[string];

interface BoundField {
  name: string;
  position: number;
  joinedFrom: number[] | undefined;
  companion: number | undefined;
  field: Field;
  context: ReadContext;
  cache: CellCache<AnyValue>;
}

const R_MISSING = Buffer.from("NA");
const NO_ITEMS: string[] = [];

const PLACEHOLDER =
  /^(?:[-?_.\s]+|-1|#?n\/?a|<na>|nan|nat|null|none|nil|undefined|unknown|missing|error|failed|false|tbd|(?:\w+[ _])?not[ _]?(?:found|available)|no[ _]?(?:id|match|results?|data)(?:[ _]found)?)$/i;

const blankRows = new WeakMap<Dataset, AnyRow>();

/** Turns a record's cells into a row of one kind. */
export class RowCleaner {
  /** Per column, how many bad optional values became null in rows that were not rejected. */
  readonly nulled: Record<string, number> = {};

  private readonly fields: BoundField[];
  private readonly required: BoundField[];
  private readonly blank: AnyRow;
  private readonly extra: ExtraReader;
  private readonly source: string;

  constructor(
    private readonly dataset: Dataset,
    private readonly layout: Layout,
    { source, thisYear }: { source: string; thisYear: number },
  ) {
    const byName = Object.fromEntries(fieldsOf(dataset));
    this.fields = layout.columns.map(({ name, position, notation, names, joinedFrom, companion }) => ({
      name,
      position,
      joinedFrom,
      companion,
      field: name === dataset.id ? withoutPlaceholders(byName[name]) : byName[name],
      context: { notation, names, thisYear },
      cache: new CellCache(),
    }));
    this.required = this.fields.filter(({ field }) => field.required);
    this.blank = withConstants(blankRowOf(dataset), layout);
    this.extra = new ExtraReader(layout);
    this.source = source;
  }

  clean(record: FileRecord): AnyRow | Fault {
    const row = { ...this.blank };
    row.source = this.source;
    row.byte_offset = BigInt(record.offset);
    let bad: string[] | undefined;
    for (const bound of this.fields) {
      const value = readField(record, bound);
      if (value !== undefined) row[bound.name] = value;
      else if (bound.field.required) return this.badValue(record, bound);
      else bad = [...(bad ?? []), bound.name];
      if (bound.field.writtenIn) row[bound.field.writtenIn] = tidyName(trimText(record.text(bound.position))) || null;
    }
    row.extra = this.extra.read(record);
    this.dataset.derive?.(row);
    for (const { name, position } of this.required) {
      if (row[name] === null)
        return (
          this.explainGap(record) ??
          new Fault(`missing_${name}`, `It has no ${name} under ${quoted(this.layout.header[position])}.`)
        );
    }
    const fault = this.dataset.faultOf?.(row);
    if (fault) return fault;
    if (bad) for (const name of bad) this.nulled[name] = (this.nulled[name] ?? 0) + 1;
    return row;
  }

  private explainGap(record: FileRecord): Fault | undefined {
    return this.dataset.explainGap?.(
      record.names.filter((_, cell) => trimText(record.text(cell)) !== "").map(plainName),
    );
  }

  private badValue(record: FileRecord, { name, position }: BoundField): Fault {
    const cell = quoted(record.text(position));
    return new Fault(
      `bad_${name}`,
      `${cell} under ${quoted(this.layout.header[position])} cannot be read as a ${name}, or is ambiguous.`,
    );
  }
}

/** The same field, for which a cell that says only that a look-up found nothing is a bad value. */
function withoutPlaceholders(id: Field): Field {
  return { ...id, read: (cell, context) => (PLACEHOLDER.test(cell) ? undefined : id.read?.(cell, context)) };
}

/** One for each dataset, so that the rows of every range have the shape for which V8 has compiled the code. */
function blankRowOf(dataset: Dataset): AnyRow {
  const blank = blankRows.get(dataset) ?? Object.fromEntries(Object.keys(dataset.columns).map((name) => [name, null]));
  blankRows.set(dataset, blank);
  return blank;
}

function withConstants(blank: AnyRow, { constants = {} }: Layout): AnyRow {
  const given = Object.entries(constants).filter(([, value]) => value !== undefined);
  return given.length > 0 ? { ...blank, ...(Object.fromEntries(given) as AnyRow) } : blank;
}

/** Null for an empty cell, and undefined for a bad value. */
function readField(
  record: FileRecord,
  { position, joinedFrom, companion, field, context, cache }: BoundField,
): AnyValue | undefined {
  if (!field.read) {
    const bytes = trimBytes(record.bytes(position));
    // R quotes all text, so a bare NA is its missing value.
    const isMissing = bytes.length === R_MISSING.length && R_MISSING.equals(bytes) && record.isBare?.(position);
    return bytes.length > 0 && !isMissing ? bytes : null;
  }
  const empty = field.type === "string[]" ? NO_ITEMS : null;
  if (position >= record.count) return empty;
  if (joinedFrom) {
    const joined = trimText(joinedFrom.map((at) => trimText(record.text(at))).join(" "));
    return joined === "" ? empty : field.read(joined, context);
  }
  if (companion !== undefined) {
    const cell = trimText(record.text(position));
    return cell === "" ? empty : field.read(cell, context, trimText(record.text(companion)));
  }
  const known = record.lookUp(position, cache);
  if (known !== undefined) return known;
  const cell = trimText(record.text(position));
  const value = cell === "" ? empty : field.read(cell, context);
  if (value !== undefined) cache.set(value);
  return value;
}
