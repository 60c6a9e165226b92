import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { blocksOf, sourceOf } from "../../../lib/bytes.ts";
import { InputError } from "../../../lib/errors.ts";
import { checkUnpackedSize, decodeText } from "../../../lib/pipeline/unpack/decode.ts";
import { unpack } from "../../../lib/pipeline/unpack/step.ts";
import { landed } from "../../support/ingest.ts";
import { unpacked as unpackedWithWarnings } from "../../support/unpacked.ts";
import { zip64Of } from "../../support/zip64.ts";

const CSV = 'title,lyrics\nKettle,"月が\n出た 🌙"\n';
const UTF16 = Buffer.from(`\ufeff${CSV}`, "utf16le");

const unpacked = async (content: string | Uint8Array) => (await unpackedWithWarnings(content)).texts;

it("reads a plain file where it lies", async () => {
  const { lake, upload } = landed(CSV);
  expect(await unpack(lake, "job", upload)).toMatchObject([{ run: "job", contentId: "tag" }]);
  expect(lake.buckets.cleaned.objects.size).toBe(0);
});

it.each([
  ["gzip", gzipSync(CSV)],
  ["gzip in two parts", Buffer.concat([gzipSync(CSV.slice(0, 5)), gzipSync(CSV.slice(5))])],
  ["UTF-16LE", UTF16],
  ["UTF-16BE", Buffer.from(UTF16).swap16()],
  ["UTF-16 without its mark", UTF16.subarray(2)],
  ["gzipped UTF-16", gzipSync(UTF16)],
])("unpacks %s", async (_, bytes) => {
  expect(await unpacked(bytes)).toEqual({ x: CSV });
});

it("takes a zip's tables, passes over its clutter and names its other files", async () => {
  const zip = zip64Of([
    { name: "data/", content: "" },
    { name: "data/é.CSV", content: CSV },
    { name: "__MACOSX/data/._é.CSV", content: "\0\x05" },
    { name: ".DS_Store", content: "\0" },
    { name: "notes.txt", content: "about" },
    { name: "a.tsv", content: UTF16, claims: { method: 0 } },
    { name: "b.csv.gz", content: gzipSync(CSV) },
  ]);
  expect(await unpacked(zip)).toEqual({ "x/a.tsv": CSV, "x/b.csv.gz": CSV, "x/data/é.CSV": CSV });
  const { lake, upload } = landed(zip);
  const members = await unpack(lake, "job", upload);
  expect(members.map(({ run }) => run)).toEqual(["job-1", "job-2", "job-3"]);
  expect(members[0].warnings).toEqual(["The archive's other files were not read: notes.txt."]);
  expect(new Set(members.map((member) => member.contentId)).size).toBe(1);
});

it.each([
  [{ crc: 1 }, "wrong checksum"],
  [{ size: 5 }, "more than its directory says"],
  [{ flags: 1 }, "encrypted"],
  [{ method: 9 }, "Deflate64"],
])("fails only the member that claims %j", async (claims, cause) => {
  const found = await unpacked(
    zip64Of([
      { name: "bad.csv", content: CSV, claims },
      { name: "good.csv", content: CSV },
    ]),
  );
  expect(found).toEqual({ "x/bad.csv": expect.stringMatching(`^x/bad.csv: .*${cause}`), "x/good.csv": CSV });
});

it.each([
  ["empty", ""],
  ["Excel workbook \\(.xlsb", zip64Of([{ name: "xl/workbook.bin", content: "a" }])],
  ["OpenDocument workbook \\(.ods", zip64Of([{ name: "META-INF/manifest.xml", content: "<a/>" }])],
  ["Excel workbook \\(.xls", Buffer.from("d0cf11e0a1b11ae1", "hex")],
  ["SQLite", "SQLite format 3\0"],
  ["Python's print", "[{'title': 'Kettle'}]"],
  ["HTML", "<!DOCTYPE html><html>"],
  ["Git LFS", "version https://git-lfs.github.com/spec/v1\n"],
  ["tar archive", gzipSync(`${"songs.csv".padEnd(257, "\0")}ustar\0`)],
  ["binary data", Uint8Array.from({ length: 999 }, (_, at) => at * 7)],
  ["archive inside an archive", gzipSync(gzipSync(CSV))],
  ["gzip archive is damaged or cut off", gzipSync(CSV).subarray(0, 30)],
  ["zip archive is damaged or cut off", zip64Of([{ name: "a.csv", content: CSV }]).subarray(0, 90)],
  ["no table and no lyrics. It holds a.png", zip64Of([{ name: "a.png", content: "{}" }])],
  ["two files called a.csv", zip64Of([1, 2].map(() => ({ name: "a.csv", content: CSV })))],
  ["limit of 200 tables", zip64Of(Array.from({ length: 201 }, (_, at) => ({ name: `${at}.csv`, content: "" })))],
  ["limit of 200 times its size", zip64Of([{ name: "a.csv", content: CSV, claims: { size: 5e9 } }])],
])("refuses with the words: %s", async (words, bytes) => {
  const message = await unpacked(bytes).then(
    ({ x }) => x,
    (error) => error instanceof InputError && error.message,
  );
  expect(message).toMatch(new RegExp(`^x: .*${words}`));
});

it("stops a gzip file that grows past the limit", async () => {
  const bomb = Buffer.concat(Array(200).fill(gzipSync("a,b\n".repeat(1e6))));
  let unpackedBytes = 0;
  const drain = async () => {
    for await (const chunk of decodeText(blocksOf(sourceOf(bomb)), bomb.length)) unpackedBytes += chunk.length;
  };
  await expect(drain()).rejects.toThrow("limit of 200 times its size");
  expect(unpackedBytes).toBeLessThanOrEqual(512e6);
});

it("lets real archives grow, up to a limit", () => {
  expect(() => checkUnpackedSize(9.1e9, 3.3e9)).not.toThrow();
  expect(() => checkUnpackedSize(51e9, 20e9)).toThrow("limit of 50 GB");
});

it.each([
  ["zip", zip64Of([{ name: "a.csv", content: CSV }])],
  ["gzip", gzipSync(CSV)],
])("does not blame a %s file for a read that failed", async (_, bytes) => {
  const failure = new Error("SlowDown");
  for (let failing = 1; ; failing++) {
    const { lake, upload } = landed(bytes);
    let reads = 0;
    lake.landing.open = () => ({
      size: bytes.length,
      read: (start, end) => (++reads === failing ? Promise.reject(failure) : sourceOf(bytes).read(start, end)),
    });
    const outcome = await unpack(lake, "job", upload).catch((error) => error);
    if (reads < failing) break;
    expect(outcome).toBe(failure);
  }
});
