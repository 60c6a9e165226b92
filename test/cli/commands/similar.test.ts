import { expect, it } from "vitest";
import { testCli } from "../../support/cli.ts";
import { HANDFUL, songsCsv } from "../../support/themes.ts";
import { load } from "../load.ts";

it("finds a cover among a handful of songs, and says what is wrong otherwise", async () => {
  const cli = testCli();
  expect(await cli.songlake("similar", "Tin Roof")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("songlake train similar"),
  });
  await load(cli, "songs.csv", songsCsv(HANDFUL), ["similar"]);

  const [cover] = await cli.json("query", "select title, artist, song_id from songs where artist like 'Mara%Ode'");
  const asked = ["similar", "tin roof", "--artist", "gulls", "--top", "1"];
  const asJson = await cli.songlake(...asked, "--json");
  expect(JSON.parse(asJson.stdout)).toEqual([{ ...cover, score: expect.any(Number) }]);
  expect(asJson.stderr).toBe('Nearest to "Tin Roof" by "The Gulls":\n');
  expect((await cli.songlake(...asked)).stdout).toContain(`${asJson.stderr}score`);
  const { stdout } = await cli.songlake("similar", "--text", HANDFUL[2].lyrics, "--by", "theme", "--top", "1");
  expect(stdout).toBe("score  title           artist\n1.000  Café, Déjà Vu!  Zoë\n");
  expect((await cli.songlake("similar", "Tin Roof", "--text", "rain")).status).toBe(2);
});

it("finds tracks by sound in a lake that has no lyrics", async () => {
  const cli = testCli();
  await load(cli, "tracks.csv", "title,artist,energy,tempo\nUp,Ana,0.9,150\nDown,Bo,0.1,70\nUp Too,Cy,0.9,150\n", []);
  expect((await cli.songlake("similar", "up")).stderr).toContain("To compare its tracks, add: --by sound");
  expect(await cli.json("similar", "up", "--by", "sound", "--top", "1")).toEqual([
    { title: "Up Too", artist: "Cy", score: 1, track_id: null },
  ]);
  expect((await cli.songlake("similar", "up", "--by", "sound")).stdout).toMatch(/^Nearest to "Up" by "Ana":/);
});

it("names a song without a title by its id", async () => {
  const cli = testCli();
  await load(cli, "songs.csv", "lyrics\nrain on a roof\ndust on a road\n", ["similar"]);
  const [{ song_id }] = await cli.json("query", "select song_id from songs where lyrics like 'dust%'");
  expect(await cli.json("similar", "--text", "dust road")).toMatchObject([{ title: null, song_id }]);
});
