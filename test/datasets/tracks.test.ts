import { expect, it } from "vitest";
import { ingest } from "../support/ingest.ts";

it("reads an export that a European spreadsheet saved, and keeps no trace of who added a track", async () => {
  const { rows, counts } = await ingest(
    "Track URI;Track Name;Artist Name(s);Release Date;Duration (ms);Added By;Genres;Key;Mode;Tempo;Energy;Explicit\n" +
      "spotify:track:a1;Buoy;Tide,Zoë;38108;201.000;listener42;Pop,Folk;1;0;127,980;0,5;WAHR\n" +
      "spotify:track:a2;Mast;;1999;185.500;listener42;;-1;1;;1,5;FALSCH\n" +
      "https://open.spotify.com/track/a1?si=x;Buoy;Tide;;;;Pop,Folk\n",
  );
  expect(counts).toEqual({ read: 3, kept: 2, duplicates: 1, rejected: 0 });
  expect(rows).toMatchObject([
    {
      track_id: "a1",
      artist: "Tide",
      artists: ["Tide", "Zoë"],
      genres: ["pop", "folk"],
      release_year: 2004,
      duration_ms: 201_000,
    },
    {
      artist: null,
      artists: [],
      release_year: 1999,
      key: -1,
      tonal_key: null,
      tempo: null,
      energy: null,
      explicit: false,
    },
  ]);
  expect(rows[0]).toMatchObject({ tonal_key: "C# min", tempo: 127.98, energy: 0.5, explicit: true });
  expect(rows.flatMap(Object.values)).not.toContain("listener42");
});

it("reads names for numbers, and says which units it inferred", async () => {
  const { rows, warnings } = await ingest(
    "title,key,mode,time_signature,nrgy,dur\nBuoy,Db,Major,3/4,89,217\nMast,B,minor,4,1,3:05\n",
  );
  expect(rows).toMatchObject([
    { tonal_key: "C# maj", time_signature: 3, energy: 0.89, duration_ms: 217_000 },
    { tonal_key: "B min", energy: 0.01, duration_ms: 185_000 },
  ]);
  expect(warnings).toEqual([expect.stringContaining("read as seconds"), expect.stringContaining("percentage")]);
});

it.each([
  ["Duration (ms)", "240.000", "185.000"],
  ["Duration (ms)", "240000.000", "185000.000"],
  ["Duration (s)", "240.000", "185.000"],
])("reads a %s of %s as four minutes, though every number ends in .000", async (header, first, second) => {
  const { rows, warnings } = await ingest(`Track Name;${header}\nBuoy;${first}\nMast;${second}\n`);
  expect(rows).toMatchObject([{ duration_ms: 240_000 }, { duration_ms: 185_000 }]);
  expect(warnings).toEqual([]);
});

it("reads iTunes's export, in UTF-16 with CR for its line ends", async () => {
  const text =
    "\ufeffName\tArtist\tComposer\tAlbum\tGenre\tSize\tTime\tTrack Number\tYear\tDate Added\tBit Rate\tPlays\tLast Played\r" +
    'Buoy (12" mix)\tSalt, Rope & Tide\t\tHome\tFolk\t7126978\t172\t3\t2020\t4/30/25, 8:52 AM\t256\t1\t4/30/25, 9:13 AM\r';
  expect(await ingest(Buffer.from(text, "utf16le"))).toMatchObject({
    kind: "tracks",
    rows: [{ title: 'Buoy (12" mix)', artist: "Salt, Rope & Tide", duration_ms: 172_000, release_year: 2020 }],
  });
});

it("refuses iTunes's XML, and names the export that it reads", async () => {
  const xml = '<?xml version="1.0"?>\n<plist version="1.0">\n<dict>\n<key>Major Version</key><integer>1</integer>';
  await expect(ingest(xml)).rejects.toThrow(/iTunes library.*Export Playlist/);
});

it("reads an ISRC however it is printed", async () => {
  const { rows, nulled } = await ingest("title,isrc\nBuoy,xx-000-24-00001\nMast,soon\n");
  expect([rows.map((row) => row.isrc), nulled]).toEqual([["XX0002400001", null], { isrc: 1 }]);
});
