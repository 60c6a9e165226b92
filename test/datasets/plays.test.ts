import { expect, it } from "vitest";
import { ingest } from "../support/ingest.ts";

const QUARTER_PAST = "2023-04-01T09:15:00.000Z";
const times = async (csv: string) => (await ingest(csv)).rows.map((row) => row.played_at);

it.each([
  ["1680340500", QUARTER_PAST],
  ["1,680,340,500", QUARTER_PAST],
  ["1.680340500E+09", QUARTER_PAST],
  ["1680340500000", QUARTER_PAST],
  ["2023-04-01T09:15:00Z", QUARTER_PAST],
  ["2023-04-01T11:15:00.250+02:00", "2023-04-01T09:15:00.250Z"],
  ["2023-03-31 23:45:00 -0930", QUARTER_PAST],
  ["01 Apr 2023, 09:15 UTC", QUARTER_PAST],
  ["Sat Apr 01 09:15:00 GMT 2023", QUARTER_PAST],
])("reads the time %s, and assumes nothing", async (cell, time) => {
  expect(await ingest(`played_at,artist,track\n"${cell}",A,B\n`)).toMatchObject({
    kind: "plays",
    rows: [{ played_at: time }],
    warnings: [],
  });
});

it.each([
  ["2023-04-01 09:15", QUARTER_PAST],
  ["April 1, 2023 at 12:05AM", "2023-04-01T00:05:00.000Z"],
  ["4/13/2023 9:15:00 PM", "2023-04-13T21:15:00.000Z"],
  ["45017.3854166667", QUARTER_PAST],
])("takes %s for UTC, and says so", async (cell, time) => {
  expect(await ingest(`artist,track,date\nA,B,"${cell}"\n`)).toMatchObject({
    rows: [{ played_at: time }],
    warnings: ['The times under "date" name no time zone, and were taken for UTC.'],
  });
});

it("rejects a time that is unknown, impossible, rounded or in a zone that it cannot tell", async () => {
  const bad = ["0", "01 Jan 1970 00:00", "2023-04-01", "2023-04-01 25:00", "1.68034E+09", "2023-04-01 09:15 CST"];
  const { rejects } = await ingest(`uts,artist,track\n1680340500,A,B\n${bad.map((cell) => `${cell},A,B\n`).join("")}`);
  expect(rejects.map(({ reason }) => reason)).toEqual(bad.map(() => "bad_played_at"));
});

it("reads Spotify's short history, whose times are UTC, and keeps a song that was played twice", async () => {
  const csv =
    'endTime,artistName,trackName,msPlayed\n2023-04-01 09:15,"Salt, Rope",Up,9\n2023-04-01 09:19,"Salt, Rope",Up,9\n';
  expect(await ingest(csv)).toMatchObject({
    rows: [{ played_at: QUARTER_PAST, artist: "Salt, Rope", title: "Up", ms_played: 9 }, { title: "Up" }],
    warnings: [],
  });
});

it("tells podcasts and audiobooks from songs in Spotify's extended history", async () => {
  const header =
    "ts,ms_played,master_metadata_track_name,master_metadata_album_artist_name,spotify_track_uri,episode_name,audiobook_title";
  const rows = ["Up,Ada,spotify:track:a1,,", ",,,A talk,", ",,,,A book", ",,,,"];
  expect(await ingest([header, ...rows.map((row) => `2023-04-01T09:15:00Z,5,${row}`), ""].join("\n"))).toMatchObject({
    rows: [{ title: "Up", artist: "Ada", track_id: "a1" }],
    rejects: [{ reason: "not_music" }, { reason: "not_music" }, { reason: "missing_title" }],
  });
  await expect(ingest("endTime,podcastName,episodeName,msPlayed\n2023-04-01 09:15,A,B,5\n")).rejects.toThrow(
    /podcasts or audiobooks.*--table/s,
  );
});

it("knows Last.fm's export without a header, from its first row on", async () => {
  const csv = "Ada,Home,Playing,\nAda,Lyrics,Up,01 Apr 2023 09:15\nBo,,Down,01 Apr 2023 09:11\n";
  const result = await ingest(csv);
  expect(result).toMatchObject({
    counts: { read: 3, kept: 2 },
    rows: [{ artist: "Ada", album: "Lyrics", title: "Up", played_at: QUARTER_PAST }, { album: null }],
  });
  expect(result.warnings.join()).toContain("no header, and was read as artist, album, track, date");
  expect(await ingest(csv, { rangeBytes: 7 })).toEqual(result);
  await expect(ingest("title,artist,sanat,saved\nUp,Ada,la la,01 Apr 2023 09:15\n")).rejects.toThrow("no ");
});

it("reads the paths of Last.fm's and Spotify's APIs", async () => {
  const lastFm =
    "artist.#text,album.#text,name,mbid,@attr.nowplaying,date.uts\nAda,Home,Now,m,true,\nAda,Home,Up,m,,1680340500\n";
  expect(await ingest(lastFm)).toMatchObject({
    rows: [{ artist: "Ada", album: "Home", title: "Up", track_id: null, played_at: QUARTER_PAST }],
    rejects: [{ reason: "now_playing" }],
  });
  const spotify =
    'played_at,track.name,track.id,track.artists.name\n2023-04-01T09:15:00Z,Up,a1,"[""Bo, Jr."",""Cy""]"\n';
  expect((await ingest(spotify)).rows).toMatchObject([{ artist: "Bo, Jr.", track_id: "a1" }]);
});

it("reads a date and a time from two columns, and a date under the user's name", async () => {
  expect(await times("Date,Time,Artist,Title\n01/04/2023,09:15,A,B\n13/04/2023,10:00:30,A,B\n")).toEqual([
    QUARTER_PAST,
    "2023-04-13T10:00:30.000Z",
  ]);
  expect(await times("Artist;Album;AlbumId;Track;Date#ada\nA;H;x;B;1680340500000\n")).toEqual([QUARTER_PAST]);
});

it("names the column that a history lacks", async () => {
  await expect(ingest("played_at,track,ms_played\n2023-04-01 09:15,Up,5\n")).rejects.toThrow("no artist column");
});

it("takes no release date, length or day of adding for the time of a play", async () => {
  for (const rest of ["date\nA,B,2023-04-01 00:00:00", "time\nA,B,3:45", "date added\nA,B,2023-04-01 09:15"]) {
    const kind = await ingest(`title,artist,${rest}\n`).then(
      ({ kind }) => kind,
      () => "refused",
    );
    expect(kind).not.toBe("plays");
  }
  expect((await ingest("title,artist,date,tempo\nA,B,2023-04-01 09:15,120\n")).kind).toBe("tracks");
});
