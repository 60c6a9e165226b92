import { readFileSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { chunksOf } from "../../lib/bytes.ts";
import { findLegacyEncoding } from "../../lib/formats/encodings/index.ts";
import { describeShared, shared } from "../support/shared.ts";

describeShared("the encodings of real files", () => {
  const read = (path: string) => readFileSync(shared("data", path));

  it.each(["songs/portuguese-semicolons.csv", "saved/most-streamed-2024.csv"])("%s is Windows-1252", async (path) => {
    expect(await findLegacyEncoding(chunksOf(read(path)), {})).toBe("mended");
  });

  it.each([
    ["saved/melon-b.csv", "cp949", { encoding: "cp949", isMixed: false }],
    ["saved/letras-pt.csv", "macintosh", { encoding: "macintosh", isMixed: false }],
    ["tracks/german.csv", "windows-1252", "mended"],
  ])("%s is told when it is saved as %s", async (path, encoding, found) => {
    expect(await findLegacyEncoding(chunksOf(iconv.encode(String(read(path)), encoding)), {})).toEqual(found);
  });
});
