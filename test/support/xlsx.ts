import { zip64Of } from "./zip64.ts";

/** Text is shared, a number is plain, and `{ xml }` is a cell's attributes and content as they are written. */
export type Cell = string | number | null | { xml: string };

interface Extras {
  hidden?: string[];
  workbook?: string;
  /** Shared strings as XML, which take the first numbers. */
  strings?: string[];
  afterData?: string;
}

/** Cell styles: 1 is a built-in date, 2 a custom one, 3 minutes and seconds, and 4 a number with words. */
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-409]dd/mm/yyyy\\ hh:mm"/>
<numFmt numFmtId="165" formatCode="[Red]0&quot; days&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
<cellXfs>${[0, 14, 164, 45, 165].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`;

const escaped = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

export function workbookParts(sheets: Record<string, Cell[][]>, extras: Extras = {}) {
  const strings = [...(extras.strings ?? [])];
  const cellXml = (cell: Cell, place: string) => {
    if (cell === null) return "";
    if (typeof cell === "object") return `<c r="${place}" ${cell.xml}</c>`;
    if (typeof cell === "number") return `<c r="${place}"><v>${cell}</v></c>`;
    return `<c r="${place}" t="s"><v>${strings.push(`<t>${escaped(cell)}</t>`) - 1}</v></c>`;
  };
  const rowXml = (row: Cell[], at: number) =>
    `<row>${row.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (at + 1))).join("")}</row>`;
  const names = Object.keys(sheets);
  const listed = names.map((name, at) => {
    const state = extras.hidden?.includes(name) ? "hidden" : "visible";
    return `<sheet name="${escaped(name)}" state="${state}" r:id="r${at}"/>`;
  });
  const related = names.map((_, at) => `<Relationship Id="r${at}" Type="x/worksheet" Target="worksheets/${at}.xml"/>`);
  return [
    ...names.map((name, at) => ({
      name: `xl/worksheets/${at}.xml`,
      content: `<worksheet><sheetData>${sheets[name].map(rowXml).join("")}</sheetData>${extras.afterData ?? ""}</worksheet>`,
    })),
    {
      name: "xl/workbook.xml",
      content: `<workbook>${extras.workbook ?? ""}<sheets>${listed.join("")}</sheets></workbook>`,
    },
    { name: "xl/_rels/workbook.xml.rels", content: `<Relationships>${related.join("")}</Relationships>` },
    { name: "xl/styles.xml", content: STYLES },
    { name: "xl/sharedStrings.xml", content: `<sst>${strings.map((xml) => `<si>${xml}</si>`).join("")}</sst>` },
  ];
}

export const workbookOf = (...args: Parameters<typeof workbookParts>) => zip64Of(workbookParts(...args));
