import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { serveGenius } from "../acquire/support/genius.ts";
import type { Properties } from "../support/aws/resources.ts";
import { temporaryFolder } from "../support/folders.ts";
import { changedValues, missingKeys } from "./compare.ts";
import { both, type Cli, releases, today } from "./versions.ts";

/** The columns whose values may differ where each version does the work itself. A corrected result is a line here. */
const MAY_DIFFER: Record<string, string> = {
  "runs.run_id": "An id is a hash of the upload's version, which is new each time.",
  "runs.started_at": "It is a time.",
  "runs.seconds": "It is a time.",
  "model_metrics.version": "It holds the time of training.",
  "confusion.version": "It holds the time of training.",
};

/** The tables of models that today's code fits in another way. Their rows must be as many, and tests hold their quality. */
const FITTED_OTHERWISE: Record<string, string> = {
  song_vectors: "Skip-gram takes fewer, larger steps.",
  song_clusters: "They are clusters of those vectors.",
  topics: 'A word such as "rent" is no longer taken for a form of another, and LDA sums in 32 bits.',
  song_topics: "They follow the topics.",
  decade_words: "They have the same lemmas.",
};

/** Models that draw other random numbers, since each tree has a seed of its own. They must stay in the release's interval. */
const REDRAWN = /^(?:pop-vs-rap,\w+,forest|popularity,\w+,(?:tree|boosted|forest|wide-forest)|similar,.*)$/;
const isRedrawn = ({ study, task, model }: Properties) => REDRAWN.test([study, task, model].join());

/** Defaults that have changed, as today's code prints them. The released value can still be set. */
const NEW_DEFAULTS: Record<string, object> = { similar: { epochs: 0 } };

const METRIC_TOLERANCE = 0.005;
const STUDIES = ["genre", "pop-vs-rap", "longevity", "popularity", "similar", "topics"];
const LYRICS = "we dance in the light and dream of the telephone";

/** A good row, its duplicate, a bad year and a row that is rejected. */
const MORE_SONGS = `title,artist,genre,year,lyrics
Late Train,Night Porters,rock,1984,"the late train rolls on through the rain, and I dream of home"
Late Train,Night Porters,rock,1984,"the late train rolls on through the rain, and I dream of home"
Early Bus,Night Porters,pop,soon,"we dance on the early bus in the morning light"
No Words,Night Porters,pop,1985,
`;

async function tablesOf(cli: Cli) {
  const tables: Record<string, Record<string, string>> = {};
  const sql = "select table_name, column_name, data_type from information_schema.columns order by ordinal_position";
  for (const { table_name, column_name, data_type } of await cli(["query", sql])) {
    tables[table_name] = { ...tables[table_name], [column_name]: data_type };
  }
  return tables;
}

/** Compares the released columns of every released table. */
async function changedRows(clis: [Cli, Cli], { sameLake }: { sameLake: boolean }) {
  const changes = [];
  for (const [table, types] of Object.entries(await tablesOf(clis[0]))) {
    const columns = Object.keys(types).filter((column) => sameLake || !(`${table}.${column}` in MAY_DIFFER));
    const list = columns.map((column) => `"${column}"`).join(", ");
    const [was, is] = await both(clis, (cli) => cli(["query", `select ${list} from ${table} order by ${list}`]));
    let changed: string[];
    if (sameLake) changed = changedValues(was, is);
    else if (table in FITTED_OTHERWISE) changed = [...missingKeys(was, is), ...changedValues(was.length, is.length)];
    else if (["model_metrics", "confusion"].includes(table)) changed = changedMetrics(was, is);
    else changed = changedValues(was, is);
    changes.push(...changed.map((change) => `${table}: ${change}`));
  }
  return changes;
}

function changedMetrics(was: Properties[], is: Properties[]) {
  const today = byMetric(is);
  const outside = Object.entries(byMetric(was.filter((row) => isRedrawn(row) && row.low != null))).filter(
    ([name, { low, high }]) => !(today[name]?.value >= low && today[name]?.value <= high),
  );
  return [
    ...changedValues(byMetric(was.filter((row) => !isRedrawn(row))), today, METRIC_TOLERANCE),
    ...outside.map(([name]) => `${name} has left its interval`),
  ];
}

/** By name, so that a further model or metric is no difference. */
function byMetric(rows: Properties[]) {
  const names = ["study", "task", "model", "metric", "label", "actual", "predicted"];
  return Object.fromEntries(rows.map((row) => [names.map((name) => row[name]).join(), row]));
}

/** The release lets one artist's title push out another's. Where no two tracks share a title, nothing may differ. */
function copyWithoutNamesakes(samples: string, copy: string) {
  cpSync(samples, copy, { recursive: true });
  const lines = readFileSync(join(copy, "tracks.csv"), "utf8").split("\n");
  const titles = lines.map((line) => line.split(",")[1]);
  writeFileSync(join(copy, "tracks.csv"), lines.filter((_, at) => titles.indexOf(titles[at]) === at).join("\n"));
}

/** What two runs of one upload have in common. */
function outcomes({ runs }: Properties) {
  return runs.map(({ id, startedAt, seconds, studyNotes, warnings, error, ...outcome }: Properties) => outcome);
}

describe.each(releases)("release $commit", ({ release }) => {
  const folder = temporaryFolder();
  const samples = join(folder, "samples");
  const original = join(folder, "original");
  let firstRun: Properties;

  beforeAll(async () => {
    copyWithoutNamesakes(join(release.root, "samples"), samples);
    firstRun = await release.on(original)(["run", samples]);
  });

  /** The release and today's code, each on its own copy of the release's lake. */
  function onCopies() {
    return [release, today].map((version) => {
      const copy = join(temporaryFolder(), "lake");
      cpSync(original, copy, { recursive: true, preserveTimestamps: true });
      return version.on(copy);
    }) as [Cli, Cli];
  }

  function write(name: string, content: string) {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }

  describe("its lake, read by today's code", () => {
    let clis: [Cli, Cli];

    beforeAll(() => {
      clis = onCopies();
    });

    async function expectSameAnswer(...args: string[]) {
      const [was, is] = await both(clis, (cli) => cli(args));
      expect(Object.keys(was)).not.toEqual([]);
      expect(changedValues(was, is)).toEqual([]);
    }

    it("has every table, and every column with its type", async () => {
      const [was, is] = await both(clis, tablesOf);
      expect(was).toHaveProperty("songs.lyrics");
      expect(changedValues(was, is)).toEqual([]);
    });

    it("has the same rows in every table", async () => {
      expect(await changedRows(clis, { sameLake: true })).toEqual([]);
    });

    it("lists the same runs", () => expectSameAnswer("runs"));

    it("shows each run with the same usage, and an estimate", async () => {
      for (const { id } of firstRun.runs) {
        const [was, is] = await both(clis, (cli) => cli(["runs", id]));
        expect(missingKeys(was, is)).toEqual([]);
        // The estimate follows today's prices and steps.
        const { estimate, ...recorded } = was.runs[0];
        expect(changedValues({ runs: [recorded] }, is)).toEqual([]);
      }
    });

    it("answers every named analysis with the same rows", async () => {
      const [listed, listedToday] = await both(clis, (cli) => cli(["query", "--list"]));
      expect(listed).not.toEqual([]);
      expect(missingKeys(listed, listedToday)).toEqual([]);
      for (const { name } of listed) {
        expect(listedToday).toContainEqual(expect.objectContaining({ name }));
        const [was, is] = await both(clis, (cli) => cli(["query", "--name", name]));
        expect(changedValues(was, is), name).toEqual([]);
      }
    });

    describe.each([[[]], [["--explain"]]])("predict %j", (flags) => {
      it.each([
        ["genre", "songs.csv"],
        ["pop-vs-rap", "songs.csv"],
        ["longevity", "songs.csv"],
        ["popularity", "tracks.csv"],
      ])("gives the same answers from the stored %s model", (study, file) =>
        expectSameAnswer("predict", join(samples, file), "--study", study, ...flags),
      );

      it.each(["genre", "pop-vs-rap", "longevity"])("gives the same %s for some lyrics", (study) => {
        const song = ["--text", LYRICS, "--title", "Happy", "--artist", "Velvet Kettles", "--year", "1990"];
        return expectSameAnswer("predict", ...song, "--study", study, ...flags);
      });
    });

    it.each(["words", "theme"])("finds the same similar songs by %s", async (by) => {
      await expectSameAnswer("similar", "Lonesome Telephone", "--artist", "Velvet Kettles", "--by", by);
      await expectSameAnswer("similar", "--text", LYRICS, "--by", by, "--top", "25");
    });

    it("writes a report with every section and chart", async () => {
      const [was, is] = await both(clis, async (cli) => {
        const out = join(temporaryFolder(), "report.html");
        expect(await cli(["report", "--out", out])).toMatchObject({ path: out });
        const page = readFileSync(out, "utf8");
        return { sections: page.match(/(?<=<section[^>]* id=")[^"]+/g), charts: page.split("<svg").length - 1 };
      });
      expect(was.charts).toBeGreaterThan(0);
      expect(is.sections).toEqual(expect.arrayContaining(was.sections));
      expect(is.charts).toBeGreaterThanOrEqual(was.charts);
    });

    it.each(STUDIES)("has every setting of the %s study", async (study) => {
      const [was, is] = await both(clis, async (cli) => {
        const { error } = await cli(["train", study, "--set", "unknown=1"], { status: 2 });
        return error.match(/(?<=^ {2})\w+/gm);
      });
      expect(was).toContain("seed");
      expect(is).toEqual(expect.arrayContaining(was));
    });
  });

  it.each([
    ["genre", "songs.csv", "model=streamed", "yearBucket=true", "artist=true"],
    ["genre", "songs.csv", "model=blend", "target=rap", "yearBucket=true", "artist=true"],
    ["popularity", "tracks.csv", "threshold=99"],
  ])("has a %s model that predicts %s as it did, trained with %s", async (study, file, ...settings) => {
    const lake = join(temporaryFolder(), "lake");
    cpSync(original, lake, { recursive: true });
    await release.on(lake)(["train", study, ...settings.flatMap((setting) => ["--set", setting])]);
    const args = ["predict", join(samples, file), "--study", study, "--explain"];
    const [was, is] = await both([release.on(lake), today.on(lake)], (cli) => cli(args));
    expect(was[0].drivers).not.toEqual([]);
    expect(changedValues(was, is)).toEqual([]);
  });

  describe("its lake, changed by today's code", () => {
    let clis: [Cli, Cli];

    beforeAll(() => {
      clis = onCopies();
    });

    async function expectSameRuns(command: (cli: Cli) => Promise<Properties>) {
      const [was, is] = await both(clis, command);
      expect(missingKeys(was, is)).toEqual([]);
      expect(changedValues(outcomes(was), outcomes(is))).toEqual([]);
      return is.runs;
    }

    it("finds no problem, and knows the models that it already has", async () => {
      expect(await clis[1](["check"])).toEqual({ problems: [] });
      const file = write("who.csv", "name,country\nNight Porters,Chile\n");
      expect(await expectSameRuns((cli) => cli(["run", file]))).toMatchObject([{ studies: { genre: "unchanged" } }]);
    });

    it("takes one more upload, and trains the studies that read it", async () => {
      const file = write("more.csv", MORE_SONGS);
      expect(await expectSameRuns((cli) => cli(["run", file]))).toMatchObject([
        { rows: { kept: 2, duplicates: 1, rejected: 1 }, studies: { genre: "trained", popularity: "unchanged" } },
      ]);
    });

    it("refuses a file that is mostly rejects, on a retry too", async () => {
      const file = write("bad.csv", "title,lyrics\nOne,\nTwo,\n");
      expect(await expectSameRuns((cli) => cli(["run", file], { status: 1 }))).toMatchObject([{ status: "failed" }]);
      const retry = async (cli: Cli) => cli(["retry", (await cli(["runs"])).runs[0].id], { status: 1 });
      expect(await expectSameRuns(retry)).toMatchObject([{ source: "bad.csv", status: "failed" }]);
    });

    it("collects lyrics for its chart songs, and prints every key", async () => {
      const { env } = await serveGenius([{ title: "Sweet Creek", artist: "Velvet Otter" }]);
      const flags = ["--years", "1962-1965", "--rate", "1000", "--studies", "none"];
      const [was, is] = await both(clis, (cli) => cli(["collect", ...flags], { env }));
      expect(was).toMatchObject({ found: 1, notFound: expect.arrayContaining([expect.anything()]) });
      expect(missingKeys(was, is)).toEqual([]);
      expect(changedValues({ ...was, runs: outcomes(was) }, is)).toEqual([]);
    });

    it.each(STUDIES)("trains %s with the same default settings, and prints every key", async (study) => {
      const [was, is] = await both(clis, (cli) => cli(["train", study]));
      expect(missingKeys(was, is)).toEqual([]);
      expect(changedValues({ ...was.settings, ...NEW_DEFAULTS[study] }, is.settings)).toEqual([]);
    });

    it("removes a source that the release loaded", async () => {
      const [was, is] = await both(clis, (cli) => cli(["remove", "charts.csv"]));
      expect(was.rows).toBeGreaterThan(0);
      expect(changedValues(was, is)).toEqual([]);
    });

    it("ends with the tables that the release ends with", async () => {
      expect(await changedRows(clis, { sameLake: false })).toEqual([]);
    });
  });

  describe("its lake, rebuilt", () => {
    const SOURCE_TABLES = ["songs", "charts", "tracks", "artists", "rejects", "duplicates", "song_features"];
    const rowsOf = (cli: Cli) => Promise.all(SOURCE_TABLES.map((table) => cli(["query", `select * from ${table}`])));
    let fresh: Properties[];

    beforeAll(async () => {
      const cli = today.on(join(folder, "tables"));
      await cli(["run", samples, "--studies", "none"]);
      fresh = await rowsOf(cli);
    });

    function copy(...lost: string[]) {
      const lake = join(temporaryFolder(), "lake");
      cpSync(original, lake, { recursive: true });
      for (const path of lost) rmSync(join(lake, path));
      return today.on(lake);
    }

    it.each([[[]], [["cleaned/_manifest.json", "models/_current.json"]]])(
      "has today's rows and columns, and models that are up to date, with %j lost",
      async (lost) => {
        const cli = copy(...lost);
        if (lost.length > 0) await cli(["run", join(samples, "artists.csv")], { status: 1 });
        else expect(await rowsOf(cli)).not.toEqual(fresh);
        const { runs } = await cli(["rebuild"]);
        expect(runs).toMatchObject(firstRun.runs.map(() => ({ status: "succeeded", studies: { genre: "trained" } })));
        expect(await rowsOf(cli)).toEqual(fresh);
        expect(await cli(["check"])).toEqual({ problems: [] });
        expect((await cli(["run", join(samples, "songs.csv")])).runs).toMatchObject([{ status: "unchanged" }]);
      },
    );

    it("reads an upload again that the release had read by its own rules", async () => {
      const { runs } = await copy()(["run", join(samples, "artists.csv"), "--studies", "none"]);
      expect(runs).toMatchObject([{ status: "succeeded", published: true, warnings: [] }]);
    });

    it("rolls back to the release's rows and its model", async () => {
      const cli = copy();
      const state = () =>
        Promise.all([rowsOf(cli), cli(["query", "select * from model_metrics where study = 'genre'"])]);
      const before = await state();
      await cli(["run", write("fewer.csv", MORE_SONGS), "--as", "songs.csv", "--studies", "genre"]);
      await cli(["rollback", "songs.csv"]);
      expect(await state()).toEqual(before);
    });
  });

  it("has the rows, and within 0.005 the metrics, of a lake that today's code makes", async () => {
    const clis: [Cli, Cli] = [release.on(original), today.on(join(folder, "fresh"))];
    const run = await clis[1](["run", samples]);
    expect(missingKeys(firstRun, run)).toEqual([]);
    expect(changedValues(outcomes(firstRun), outcomes(run))).toEqual([]);
    expect(await changedRows(clis, { sameLake: false })).toEqual([]);
  });
});
