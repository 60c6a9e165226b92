import { describe, expect, it } from "vitest";
import { ingest } from "../support/ingest.ts";

const HEADER = "title,Release Year,Added By,lyrics,Mood\n";
const GOOD = "Kettle,1999,kim,steam,calm\nLadder,2001,kim,rung,sad\n";

describe("a personal column", () => {
  it("is not in extra", async () => {
    const { rows } = await ingest(HEADER + GOOD);
    expect(rows.map((row) => row.extra)).toEqual([{ mood: "calm" }, { mood: "sad" }]);
  });

  it.each([
    ["missing_lyrics", '"Hum, Hum",2002,kim,,glad\n', '"Hum, Hum",2002,,,glad'],
    ["missing_lyrics", "half,kim\n", ""],
    ["too_many_cells", "Hum, Hum,2002,kim,la,glad\n", "Hum, Hum"],
    ["cut_off", 'Hum,2002,kim,"la', "Hum,2002"],
  ])("is not in a reject for %s: %j", async (reason, line, raw) => {
    expect((await ingest(HEADER + GOOD + line)).rejects).toMatchObject([{ reason, raw }]);
  });

  it("is stored where --map asks for it", async () => {
    const { rows } = await ingest(HEADER + GOOD, { map: { artist: "Added By" } });
    expect(rows[0].artist).toBe("kim");
  });
});

describe("--drop", () => {
  it("leaves a mapped column unmapped, and both kinds of column out of rows and rejects", async () => {
    const { rows, rejects } = await ingest(`${HEADER + GOOD}Hum,2002,kim,,glad\n`, { drop: ["release_year", "MOOD"] });
    expect(rows.map(({ year, extra }) => [year, extra])).toEqual([
      [null, {}],
      [null, {}],
    ]);
    expect(rejects).toMatchObject([{ raw: "Hum,,,," }]);
  });

  it("takes a nameless column by its key, and a path with all that is under it", async () => {
    const { rows } = await ingest("lyrics,,album.name,album.id,albums\nsteam,a,b,c,d\n", {
      drop: ["column_2", "album"],
    });
    expect(rows[0].extra).toEqual({ albums: "d" });
  });

  it("refuses an unknown name, and lists the columns", async () => {
    await expect(ingest(HEADER + GOOD, { drop: ["mod"] })).rejects.toThrow(
      'file.csv: --drop: there is no column "mod" among "title", "Release Year", "Added By", "lyrics", "Mood".',
    );
  });

  it("refuses to take a column that the kind needs", async () => {
    await expect(ingest(HEADER + GOOD, { drop: ["lyrics"] })).rejects.toThrow("takes away a column that is needed");
  });
});
