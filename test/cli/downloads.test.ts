import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { serveKaggle } from "../acquire/support/kaggle.ts";
import { landedFiles, storedText } from "../acquire/support/lake-folder.ts";
import { file, inTurn, QUICK, serve } from "../acquire/support/server.ts";
import { testCli } from "../support/cli.ts";
import { zipOf } from "../support/zip.ts";

const CSV = "title,lyrics,language\nA,one two,en\nB,three four,en\nC,five six,en\n";
const NO_STUDIES = ["--studies", "none"];

describe("run", () => {
  it("lands a URL that is compressed on the way and cut off, and keeps none of its secrets", async () => {
    const [bytes, headers] = [gzipSync(CSV), { etag: '"1"', "content-encoding": "gzip" }];
    const { host } = await serve(inTurn(file(bytes, { headers, cutAfter: 30 }), file(bytes, { headers })));
    const cli = testCli(QUICK);
    const url = `http://ada:secret@${host}/hits.csv?token=secret`;
    const { stdout, stderr } = await cli.songlake("run", url, "--json", ...NO_STUDIES);
    expect(JSON.parse(stdout).runs).toMatchObject([{ source: "hits.csv", status: "succeeded", rows: { kept: 3 } }]);
    expect(stderr).toContain("broke the connection; trying again");
    expect(stdout + stderr + storedText(cli.folder)).not.toContain("secret");
    expect(landedFiles(cli.folder, bytes.toString("latin1"))).toHaveLength(1);
  });

  it("lands a Kaggle dataset", async () => {
    const zip = await zipOf({ "song_lyrics.csv": CSV });
    const { api } = await serveKaggle(zip, { accepts: "Bearer secret", faults: [{ cutAfter: 50 }] });
    const cli = testCli({
      ...QUICK,
      SONGLAKE_KAGGLE_URL: api.origin,
      KAGGLE_API_V1_TOKEN: "",
      KAGGLE_API_TOKEN: "secret",
    });
    const { runs } = await cli.json("run", "kaggle:ada/lyrics", ...NO_STUDIES);
    expect(runs).toMatchObject([{ source: "ada/lyrics.zip/song_lyrics.csv", status: "succeeded", rows: { kept: 3 } }]);
    expect(storedText(cli.folder)).not.toContain("secret");
  });

  it("leaves no trace of a download that fails half way", async () => {
    const { origin } = await serve(file(CSV, { cutAfter: 42 }));
    const cli = testCli(QUICK);
    const { status, stderr } = await cli.songlake("run", `${origin}/hits.csv`);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("Nothing was landed") });
    expect(storedText(cli.folder)).not.toContain("one two");
    expect(await cli.json("runs")).toEqual({ runs: [] });
  });

  it("does not wait for a download that it has opened and then has no use for", async () => {
    const { origin } = await serve(inTurn(file(CSV), file(CSV, { stallAfter: 5 })));
    const { status, stderr } = await testCli().songlake(
      "run",
      `${origin}/a/hits.csv`,
      `${origin}/b/hits.csv`,
      ...NO_STUDIES,
    );
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('both be the source "hits.csv"') });
  });
});
