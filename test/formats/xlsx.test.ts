import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { ingest } from "../support/ingest.ts";
import { unpacked } from "../support/unpacked.ts";
import { workbookOf, workbookParts } from "../support/xlsx.ts";
import { zip64Of } from "../support/zip64.ts";

const SONGS = [
  ["title", "lyrics"],
  ["Kettle", 'steam & "smoke"\non the glass'],
];
const CSV = '"title","lyrics"\n"Kettle","steam & ""smoke""\non the glass"\n';

it("makes a source of each sheet with data, and names those that it passes over", async () => {
  const sheets = { Songs: SONGS, Empty: [[" "]], About: [["Made by hand"]], Old: SONGS, "R&B": SONGS };
  expect(await unpacked(workbookOf(sheets, { hidden: ["Old"] }))).toEqual({
    texts: { "x/Songs": CSV, "x/R&B": CSV },
    warnings: [`The workbook's other sheets were not read: "About" (notes, not a table), "Old" (hidden).`],
  });
});

it("reads a workbook in a zip and in gzip", async () => {
  const workbook = workbookOf({ Songs: SONGS });
  const zip = zip64Of([
    { name: "a.xlsx", content: workbook },
    { name: "b.xlsx", content: workbook.subarray(0, 99) },
  ]);
  expect((await unpacked(zip)).texts).toEqual({
    "x/a.xlsx/Songs": CSV,
    "x/b.xlsx": expect.stringContaining("damaged"),
  });
  expect((await unpacked(gzipSync(workbook))).texts).toEqual({ "x/Songs": CSV });
});

it.each([
  ['t="inlineStr"><is><r><t>a </t></r><r><t>b</t></r></is>', "a b"],
  ['t="s"><v>0</v>', "月"],
  ['t="str"><f>A1</f><v>one_x000D_\ntwo_x005F_x000D_</v>', "one\r\ntwo_x000D_"],
  ["><f>1+1</f><v>2</v>", "2"],
  ['t="b"><v>0</v>', "false"],
  ["><v>0.56999999999999995</v>", "0.57"],
  ["><v>12345678901234567890</v>", "12345678901234567890"],
  ['s="1"><v>43469</v>', "2019-01-04"],
  ['s="1"><v>1</v>', "1900-01-01"],
  ['s="2"><v>43469.3854166667</v>', "2019-01-04 09:15:00"],
  ['s="3"><v>2.3263888888888887E-3</v>', "0:03:21"],
  ['s="4"><v>43469</v>', "43469"],
])("reads the cell %s", async (xml, text) => {
  const workbook = workbookOf({ S: [["a", null, { xml }]] }, { strings: ["<t>月</t><rPh><t>ツキ</t></rPh>"] });
  expect(await unpacked(workbook)).toEqual({ texts: { "x/S": `"a",,"${text}"\n` }, warnings: [] });
});

it("counts dates from 1904 where the workbook says so", async () => {
  const workbook = workbookOf({ S: [[{ xml: 's="1"><v>42007</v>' }]] }, { workbook: '<workbookPr date1904="1"/>' });
  expect((await unpacked(workbook)).texts).toEqual({ "x/S": '"2019-01-04"\n' });
});

it("says which cells do not give what the sheet shows", async () => {
  const row = ["a", { xml: 't="e"><v>#N/A</v>' }, { xml: "><f>1+1</f><v/>" }];
  const afterData = '<mergeCells><mergeCell ref="A1:C1"/><mergeCell ref="A2:A12"/></mergeCells>';
  expect((await unpacked(workbookOf({ S: [row] }, { afterData }))).warnings).toEqual([
    expect.stringMatching(/1 cell, from B1 on, with an error/),
    expect.stringMatching(/from C1 on, with a formula that was never calculated/),
    expect.stringMatching(/1 cell, from A2:A12 on, merged/),
  ]);
});

it("finds the header below title rows, and keeps many shared strings apart", async () => {
  const songs = Array.from({ length: 300 }, (_, at) => [null, `Song ${at}`, `é ${at}`]);
  const { rows, warnings } = await ingest(workbookOf({ S: [["My songs"], [], [null, "Title", "Lyrics"], ...songs] }));
  expect(rows.map(({ title, lyrics }) => [null, title, lyrics])).toEqual(songs);
  expect(warnings).toContain("The header is not the first line: 1 above it went unread.");
});

it.each([
  ["no sheet with data", workbookOf({ S: [] })],
  ["text of cell A1 is missing", workbookOf({ S: [[{ xml: 't="s"><v>7</v>' }]] })],
  ['sheet "S" is missing', zip64Of(workbookParts({ S: SONGS }).slice(1))],
  ["limit of 64 levels", workbookOf({ S: [[{ xml: `>${"<a>".repeat(99)}` }]] })],
])("refuses with the words: %s", async (words, workbook) => {
  await expect(unpacked(workbook)).rejects.toThrow(words);
});
