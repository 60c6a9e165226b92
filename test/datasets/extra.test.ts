import { describe, expect, it } from "vitest";
import { ingest } from "../support/ingest.ts";

describe("extra", () => {
  it("holds the other filled cells, trimmed and unquoted, wherever the file is cut", async () => {
    const csv =
      'title,Mood,lyrics,,Chart Pos,mood,Год\nKettle, calm ,steam,x,007,"a ""b""\r\nc",1999\nLadder," ",rung\n';
    for (const rangeBytes of [1, 40, 1000]) {
      expect((await ingest(csv, { rangeBytes })).rows.map((row) => row.extra)).toEqual([
        { mood: "calm", column_4: "x", chart_pos: "007", mood_2: 'a "b"\nc', год: "1999" },
        {},
      ]);
    }
  });

  it.each([
    ["charts", "date,rank,title,artist,Note\n2020-01-04,1,Kettle,Low Tide,new\n"],
    ["tracks", "Track Name,Duration (ms),Note\nKettle,201000,new\n"],
    ["artists", "name,country,Note\nLow Tide,Wales,new\n"],
  ])("is a column of %s", async (kind, csv) => {
    expect(await ingest(csv)).toMatchObject({ kind, rows: [{ extra: { note: "new" } }] });
  });
});

describe("names that come late in JSON Lines", () => {
  const early = `${JSON.stringify({ lyrics: "steam", Mood: "calm", pad: "x".repeat(600_000) })}\n`.repeat(2);
  const late = [
    { lyrics: "rung", myNote: "a", mood: "sad", my_note: "b", user: { id: "kim" }, secret: "s" },
    { lyrics: "hum", my_note: "c", myNote: "d" },
    { title: "None", username: "kim", secret: "s", myNote: "e" },
  ];
  const file = `${early}${late.map((row) => JSON.stringify(row)).join("\n")}\n{"myNote": "f", "username": "kim\n`;

  it("are keyed, dropped and kept out of rejects alike, wherever the file is cut", async () => {
    for (const rangeBytes of [1, 10_000_000]) {
      const { rows, rejects } = await ingest(file, { rangeBytes, drop: ["secret", "pad"] });
      expect(rows.map((row) => row.extra)).toEqual([
        { mood: "calm" },
        { mood_2: "sad", my_note: "a", my_note_2: "b" },
        { my_note: "d", my_note_2: "c" },
      ]);
      expect(rejects.map(({ raw }) => raw)).toEqual(['{"myNote":"e","title":"None"}', '{"myNote": "f", ']);
    }
  });
});
