import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { madeUpSongs } from "../../studies/fixtures.ts";
import { ROOT, testCli } from "../../support/cli.ts";
import { load } from "../load.ts";

const NO_LABEL = { label: null, probabilities: {}, note: "The row is damaged or has no lyrics." };

it("scores a file row for row, or a text, and names what is wrong with a request", async () => {
  const { songlake, json, write } = testCli();
  const songs = madeUpSongs({ pop: 20, rap: 20 }, { share: 0.4 }).map(({ genre, lyrics }) => `${genre},"${lyrics}"`);
  await json("run", write("songs.csv", `genre,lyrics\n${songs.join("\n")}\n`), "--studies", "genre");

  const rows = "A,rap1 rap2\nB,\nC,pop1 pop2,one,too many\nD,[Intro]\nE,pop1 pop2\n";
  const file = write("new.csv.gz", gzipSync(`title,paroles,language\n${rows.repeat(120)}`));
  const predictions = await json("predict", file, "--map", "lyrics=paroles");
  expect(predictions.map(({ label }: { label: string }) => label)).toEqual(
    new Array(120).fill(["rap", null, null, null, "pop"]).flat(),
  );
  expect(predictions[1]).toEqual(NO_LABEL);

  const [{ drivers, ...prediction }] = await json("predict", "--text", "[pop1]\r\nRap1 rap2", "--explain");
  expect({ title: "A", ...prediction }).toEqual(predictions[0]);
  expect(prediction.probabilities.pop + prediction.probabilities.rap).toBeCloseTo(1, 9);
  expect(drivers[0]).toEqual({ feature: expect.stringMatching(/^rap\d$/), weight: expect.any(Number), label: "rap" });

  const table = await songlake("predict", file, "--map", "lyrics=paroles", "--format", "csv");
  expect(table.stdout).toMatch(
    /^row,title,artist,label,probability,id,note\r?\n1,A,,rap,[\d.]+,,\r?\n2,,,,,,The row is/,
  );
  expect(table.stderr).toContain("new.csv.gz: no label for 360 of 600 rows");

  const told = await json("predict", "--text", "rap1", "--shares", "pop=100%, rap=0");
  expect(told).toEqual([{ label: "pop", probabilities: { pop: 1, rap: 0 } }]);
  const estimated = await songlake("predict", file, "--map", "lyrics=paroles", "--shares", "estimate");
  expect(estimated.stderr).toMatch(/^Estimated class shares: \w+ [\d.]+%, \w+ [\d.]+%\.$/m);
  expect((await songlake("predict", "--text", "zorp")).stdout).toMatch(/^No prediction\. The model knows 0 of/);

  const mistakes: [string[], number, string][] = [
    [["--text", "la", "--shares", "pop=most"], 2, "each class with its share"],
    [[], 2, "Give exactly one of"],
    [["--text", "la", "--study", "topics"], 2, "makes no predictions"],
    [["--text", "la", "--study", "longevity"], 1, "no longevity model"],
    [["absent.csv"], 1, "absent.csv: there is no such file"],
    [[write("artists.csv", "name,country\nA,SE\n")], 1, "artists.csv: this file holds artists"],
  ];
  for (const [args, status, message] of mistakes) {
    expect(await songlake("predict", ...args)).toEqual({
      status,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  }
});

it("adds a regression's value", async () => {
  const cli = testCli();
  const tracks = join(ROOT, "samples/tracks.csv");
  const { rows } = await load(cli, "tracks.csv", readFileSync(tracks, "utf8"), ["popularity"]);
  const predictions = await cli.json("predict", tracks, "--study", "popularity");
  expect(predictions).toHaveLength(rows.read);
  expect(predictions[0]).toMatchObject({ label: expect.stringContaining("popular"), value: expect.any(Number) });
});
