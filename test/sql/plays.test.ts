import { beforeAll, expect, it } from "vitest";
import { type Analyse, lakeWith } from "./analyse.ts";

/** "Up" is played twice in one minute and once the next day, and each export has a part of that. */
const EXPORTS = {
  "short.csv": `endTime,artistName,trackName,msPlayed
2023-04-30 23:15,Ada,Up,1800000
2023-04-30 23:15,Ada,Up,4000
`,
  "extended.csv": `ts,ms_played,master_metadata_track_name,master_metadata_album_artist_name,episode_name
2023-04-30T23:15:10Z,1800000,Up,Ada,
2023-04-30T23:15:14Z,4000,Up,Ada,
2023-05-01T07:00:00Z,5,,,A talk
2023-05-01T07:01:00Z,5,,,A talk
2023-05-01T07:02:00Z,5,,,A talk
`,
  "scrobbles.csv": `utc_time,artist,track
30 Apr 2023 22:45,ada,up
30 Apr 2023 22:50,Bo,Down
01 May 2023 09:00,ada,up
`,
};

let analyse: Analyse;
beforeAll(async () => {
  analyse = await lakeWith(EXPORTS);
});

it("counts a play once where exports overlap, and says how many rows that leaves out", async () => {
  expect(await analyse("play-count")).toEqual([
    [4, 3, 1, 2, 0.5, "2023-04-30 22:50:00.000", "2023-05-01 09:00:00.000"],
  ]);
});

it("ranks artists and tracks whatever their case", async () => {
  expect(await analyse("top-played-artists")).toEqual([
    ["Ada", 3, 0.5],
    ["Bo", 1, null],
  ]);
  expect((await analyse("top-played-tracks"))[0]).toEqual(["Up", "Ada", 3, 0.5]);
});

it("counts by the hour and the month in UTC", async () => {
  expect(await analyse("plays-per-hour")).toEqual([
    [9, 1, null],
    [22, 1, null],
    [23, 2, 0.5],
  ]);
  expect(await analyse("plays-per-month")).toEqual([
    [2023, 4, 3, 0.5],
    [2023, 5, 1, null],
  ]);
});
