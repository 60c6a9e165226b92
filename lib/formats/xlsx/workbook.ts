import { posix } from "node:path";
import type { Chunks } from "../../bytes.ts";
import { InputError } from "../../errors.ts";
import { quoted } from "../../text/shorten.ts";
import { type NumberStyle, numberStyle } from "./numbers.ts";
import { RichText, readXml } from "./xml.ts";

/** A file in the workbook's archive, by its path. */
export type Parts = (path: string) => Chunks | undefined;

/** What every sheet needs to be read. */
export interface Workbook {
  sheets: { name: string; isHidden: boolean; open(): Chunks }[];
  strings: SharedStrings;
  /** By a cell's style number. */
  styles: NumberStyle[];
  isFrom1904: boolean;
}

const MAX_STRING_BYTES = 512e6;
/** For sheets, parts and styles. Excel allows 65,490 styles. */
const MAX_LISTED = 100_000;

export async function readWorkbook(parts: Parts): Promise<Workbook> {
  const related = await relationships(parts);
  const partOfType = (type: string): Chunks | undefined =>
    parts([...related.values()].find((part) => part.type === type)?.path ?? `xl/${type}.xml`);
  const sheets: Workbook["sheets"] = [];
  let isFrom1904 = false;
  await readXml(parts("xl/workbook.xml"), {
    open(element, attributes) {
      if (element === "workbookPr") isFrom1904 = ["1", "true"].includes(attributes.date1904);
      if (element !== "sheet") return;
      const { name = "", state = "visible" } = attributes;
      const part = related.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1] ?? "");
      if (part && part.type !== "worksheet") return;
      const open = (): Chunks => parts(part?.path ?? "") ?? missingSheet(name);
      checkCount(sheets.push({ name, isHidden: state !== "visible", open }));
    },
  });
  const styles = await readStyles(partOfType("styles"));
  return { sheets, isFrom1904, styles, strings: await readStrings(partOfType("sharedStrings")) };
}

function missingSheet(name: string): never {
  throw new InputError(`the workbook is damaged: its sheet ${quoted(name)} is missing. Save it again.`);
}

function checkCount(count: number): void {
  if (count > MAX_LISTED) throw new InputError(`it has more than the limit of ${MAX_LISTED} sheets, parts or styles.`);
}

async function relationships(parts: Parts): Promise<Map<string, { type: string; path: string }>> {
  const related = new Map<string, { type: string; path: string }>();
  await readXml(parts("xl/_rels/workbook.xml.rels"), {
    open(element, { Id, Type = "", Target = "" }) {
      if (element !== "Relationship") return;
      related.set(Id, { type: posix.basename(Type), path: posix.resolve("/xl", Target).slice(1) });
      checkCount(related.size);
    },
  });
  return related;
}

async function readStyles(part: Chunks | undefined): Promise<NumberStyle[]> {
  const codes = new Map<string, string>();
  const styles: NumberStyle[] = [];
  let list = "";
  await readXml(part, {
    open(element, { numFmtId = "0", formatCode }) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(element)) list = element;
      if (element === "numFmt" && list === "numFmts") codes.set(numFmtId, formatCode);
      if (element === "xf" && list === "cellXfs") styles.push(numberStyle(Number(numFmtId), codes.get(numFmtId)));
      checkCount(Math.max(codes.size, styles.length));
    },
  });
  return styles;
}

async function readStrings(part: Chunks | undefined): Promise<SharedStrings> {
  const strings = new SharedStrings();
  const rich = new RichText();
  await readXml(part, {
    open: (element) => rich.open(element),
    text: (text) => rich.text(text),
    close(element) {
      rich.close(element);
      if (element === "si") strings.add(rich.take());
    },
  });
  return strings;
}

const PAGE_STRINGS = 256;

/** Any cell may point to any of them, so all are held: as UTF-8 in pages, which takes a fraction of what strings do. */
class SharedStrings {
  private readonly pages: { bytes: Buffer; ends: Uint32Array }[] = [];
  private latest: Buffer[] = [];
  private size = 0;

  add(text: string): void {
    const bytes = Buffer.from(text);
    this.size += bytes.length + Uint32Array.BYTES_PER_ELEMENT;
    if (this.size > MAX_STRING_BYTES) {
      throw new InputError(
        `its cells have more than the limit of ${MAX_STRING_BYTES / 1e6} MB of text. Save it as CSV.`,
      );
    }
    if (this.latest.push(bytes) < PAGE_STRINGS) return;
    const ends = new Uint32Array(PAGE_STRINGS);
    for (const [at, { length }] of this.latest.entries()) ends[at] = (ends[at - 1] ?? 0) + length;
    this.pages.push({ bytes: Buffer.concat(this.latest), ends });
    this.latest = [];
  }

  get(index: number): string | undefined {
    const page = this.pages[Math.floor(index / PAGE_STRINGS)];
    if (!page) return this.latest[index - this.pages.length * PAGE_STRINGS]?.toString();
    const at = index % PAGE_STRINGS;
    return page.bytes.toString("utf8", page.ends[at - 1] ?? 0, page.ends[at]);
  }
}
