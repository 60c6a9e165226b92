import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../../lib/errors.ts";
import { planFile } from "../../../lib/pipeline/plan/step.ts";
import { readRows } from "../../../lib/pipeline/read-rows.ts";
import { ingest } from "../../support/ingest.ts";
import { textOf } from "../../support/scan.ts";

const plan = (csv: string, options = {}, maxRanges = 100) =>
  planFile(textOf(csv), { source: "hits.csv", options, maxRanges });

it("raises the range size to keep within the limit on ranges", async () => {
  const { boundaries } = await plan(`lyrics\n${"la\n".repeat(1000)}`, { rangeBytes: 1 }, 10);
  expect(boundaries).toHaveLength(11);
});

it.each([
  [
    "nimi,artist,sanat\nA,Tide,la la la\n",
    {},
    'hits.csv: no lyrics column among "nimi", "artist", "sanat".\nName it with --map lyrics=sanat.',
  ],
  ["nimi,Laulun sanat,type\nA,la la la,pop\n", {}, "--map lyrics=Laulun_sanat."],
  ["A,la la la,pop\n", { columns: ["a", "b", "c"] }, "--map lyrics=b."],
  ["1,Tide,Anchor,la la la la\n2,Moss,Rung,na na na na\n", {}, "--map lyrics=NAME."],
  ["invoice,amount\n1,2\n", {}, "--map lyrics=NAME."],
  ["viikko;rank;song;artist\n2024-01-06;1;A;Tide\n", {}, "--map week=viikko"],
  ["date,sija,points,song,artist\n2024-01-06,1,90,A,Tide\n2024-01-06,2,80,B,Moss\n", {}, "--map rank=sija"],
  ["kappale,type,tempo,energy\nBuoy,track,90,0.5\nMast,track,80,0.4\n", {}, "--map title=kappale"],
  ["title,artist,album\nA,Tide,songs of the sea\n", {}, "--map lyrics=NAME."],
  ["title,artist,levy\nA,Tide,Songs Of The Sea\n", {}, "--map lyrics=NAME."],
  ["href,type,tempo,energy\nhttps://a.example/1,track,90,0.5\nhttps://a.example/2,track,80,0.4\n", {}, "title=NAME."],
  ["rank,song,artist,days\n1,A,Tide,41506\n", {}, "--map week=NAME."],
  ["invoice,amount\n1,2\n", {}, "--table NAME"],
  ["nimi,sanat\nA,la\nB,text\nC,la\n", {}, 'among "nimi", "sanat"'],
  ["1,Tide,Anchor,la la\n", {}, "--columns"],
  ["title,lyrics\n", { map: { lyrics: "paroles" } }, 'there is no column "paroles" among "title", "lyrics"'],
  ["title,lyrics\n", { map: { colour: "title" } }, '--map names "colour"'],
  ["\n \n", {}, "the file is empty"],
  [`lyrics${",a".repeat(16_384)}\n`, {}, "limit of 16384 columns"],
  ["a".repeat(2 ** 20 + 1), {}, "limit of 1 MiB"],
])("refuses a file with a message that names the cause (%#)", async (csv, options, message) => {
  await expect(plan(csv, options)).rejects.toThrow(message);
});

it("neither crashes nor loses count on mangled files", async () => {
  const header = fc.constantFrom(
    "title,lyrics\n",
    "date;rank;song;artist\r\n",
    "Track Name\tTempo\r",
    "name, tags\n",
    '{"lyrics":"la"}\n{"lyrics":"na"}\n{"lyrics":',
    "",
  );
  const piece = fc.constantFrom(
    ...'"",,;;\t\n\n\r \0{[\\\xe9\xff',
    "la",
    "7",
    "1,5",
    "2020-01-04",
    "13/01/20",
    "lyrics",
    "sep=",
  );
  let loaded = 0;
  const property = fc.asyncProperty(header, fc.array(piece, { maxLength: 60, size: "max" }), async (first, pieces) => {
    const bytes = Buffer.from(first + pieces.join(""), "latin1");
    const file = await readRows(textOf(bytes), { source: "file.csv", options: {} }).catch((error) => error);
    if (file instanceof InputError) return;
    const offsets = [];
    for await (const row of file.rows) offsets.push(row?.byte_offset);
    const { counts, rows } = await ingest(bytes, { rangeBytes: 13 });
    expect(counts.read).toBe(offsets.length);
    expect(counts.rejected).toBe(offsets.filter((offset) => offset === undefined).length);
    expect(counts.kept + counts.duplicates + counts.rejected).toBe(counts.read);
    expect(offsets).toEqual(expect.arrayContaining(rows.map((row) => row.byte_offset)));
    loaded++;
  });
  await fc.assert(property, { seed: 6, numRuns: 200 });
  expect(loaded).toBeGreaterThan(100);
});
