import { describe, expect, it } from "vitest";
import { ingest } from "../support/ingest.ts";

const lines = (count, line) => Array.from({ length: count }, (_, at) => `${line(at)}\n`).join("");

describe("tracks", () => {
  it("rejects a spreadsheet's sums, and keeps a track that is called Total", async () => {
    const { rows, rejects } = await ingest(
      "title,artist,duration\nBuoy,Tide,3:10\nTotal,Tide,3:20\nTotal,2,6:30\nDurchschnitt:,,3:15\n",
    );
    expect(rows.map(({ title }) => title)).toEqual(["Buoy", "Total"]);
    expect(rejects.map(({ reason }) => reason)).toEqual(["summary_row", "summary_row"]);
  });

  it("takes the track's title, not its video's", async () => {
    const { rows } = await ingest("Artist,Track,Tempo,Title,Channel\nTide,Buoy,120,Tide - Buoy (Video),TideTV\n");
    expect(rows).toMatchObject([{ title: "Buoy", extra: { title: "Tide - Buoy (Video)" } }]);
  });

  it("refuses albums, unless their names are mapped to titles", async () => {
    const albums = "name,artist,total_tracks,popularity\nSea,Tide,12,50\n";
    await expect(ingest(albums)).rejects.toThrow("a list of albums");
    expect((await ingest(albums, { map: { title: "name" } })).kind).toBe("tracks");
  });

  it("reads the mode in a key's name, unless it has a column", async () => {
    const { rows } = await ingest("title,key,mode\nA,F#m,\nB,C#/D♭ Major,\nC,Bb,\nD,Bbm,1\nE,8A,\n");
    expect(rows.map(({ tonal_key }) => tonal_key)).toEqual(["F# min", "C# maj", null, "A# maj", null]);
  });
});

describe("songs", () => {
  it.each(["Exception", "Unable to fetch lyrics: 403 Forbidden", "Lyrics div not found"])(
    "takes %j for a failed look-up",
    async (text) => {
      expect((await ingest(`title,lyrics\nBuoy,${text}\n`)).rows).toMatchObject([{ is_song: false }]);
    },
  );

  it("reads the first of the columns that a join has given a suffix, where the bare name is missing", async () => {
    const { rows } = await ingest("title_x,title,artist.x,artist.y,lyrics\nOld,Buoy,Tide,TIDE,we row the boat home\n");
    expect(rows).toMatchObject([{ title: "Buoy", artist: "Tide", extra: { title_x: "Old", artist_y: "TIDE" } }]);
  });

  it("takes a column called line for lyrics only if it has words", async () => {
    const { rows } = await ingest(`line,song_name,song_line\n${lines(2, (at) => `we row boat ${at},Buoy,${at + 1}`)}`);
    expect(rows).toMatchObject([{ title: "Buoy", lyrics: "we row boat 0\nwe row boat 1" }]);
    await expect(ingest("line,song_name,word\n1,Buoy,row\n")).rejects.toThrow("no lyrics column");
  });

  it.each(["\\n", "<br />"])("warns of lines that end in %s", async (mark) => {
    const { warnings } = await ingest(`title,lyrics\nBuoy,we row the boat${mark}and bring it home\n`);
    expect(warnings).toEqual([expect.stringContaining(`end in the characters ${mark}`)]);
  });

  it.each([
    "titulo_cancion,nombre_de_la_banda,letras_de_la_cancion",
    "제목,가수,가사",
    "歌名,歌手,歌词",
    "曲名,アーティスト,歌詞",
    "Название,Исполнитель,Текст песни",
  ])("knows the header %s", async (header) => {
    const { rows } = await ingest(`${header}\nBuoy,Tide,we row the boat home\n`);
    expect(rows).toMatchObject([{ title: "Buoy", artist: "Tide", lyrics: "we row the boat home" }]);
  });
});

describe("charts", () => {
  it("counts no old index as a difference, though it has gaps", async () => {
    const { counts } = await ingest(
      ",Unnamed: 0,Unnamed: 0.1,date,rank,title,artist\n0,0.0,0.0,2024-01-06,1,Buoy,Tide\n1,1.0,,2024-01-06,1,Buoy,Tide\n",
    );
    expect(counts).toMatchObject({ kept: 1, duplicates: 1 });
  });

  it("reads ordinals and ties as ranks", async () => {
    const ranks = ["1st", "2º", "3위", "4=", "=4", "T6", "No. 7", "8x"];
    const { rows, counts } = await ingest(
      `date,rank,title,artist\n${lines(8, (at) => `2024-01-05,${ranks[at]},S${at},Tide`)}`,
    );
    expect(rows.map(({ rank }) => rank)).toEqual([1, 2, 3, 4, 4, 6, 7]);
    expect(counts.rejected).toBe(1);
  });

  it("reads dates with dots day first where none tells, and says so", async () => {
    const { rows, warnings } = await ingest("Datum;Platz;Vorwoche;Titel;Interpret\n05.01.2024;1;2;Boje;Tide\n");
    expect(rows).toMatchObject([{ week: "2024-01-05", last_week: 2 }]);
    expect(warnings).toEqual([expect.stringContaining("the day first")]);
  });
});

describe("plays", () => {
  it("tells a history that was joined with audio features from a list of tracks", async () => {
    const file = (titles) =>
      `timestamp,title,artist,energy\n${lines(12, (at) => `2024-01-05 10:${10 + at},S${at % titles},Tide,0.5`)}`;
    expect((await ingest(file(4))).kind).toBe("plays");
    expect((await ingest(file(12))).kind).toBe("tracks");
  });

  it.each([
    "timestamp,track,artist,year,hour,weekday\n2024-01-25 10:02,Buoy,Tide,2024,10,Thursday",
    "Data,Música,Artista,Álbum\n25/01/2024 10:02,Buoy,Tide,Mar",
    "time,track,artist\n2024-01-25 11:02:00 +0100 CET,Buoy,Tide",
  ])("reads %j", async (file) => {
    expect((await ingest(file)).rows).toMatchObject([{ played_at: "2024-01-25T10:02:00.000Z", title: "Buoy" }]);
  });
});
