import { statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { type Bench, type JobResult, runJob, type Section } from "../bench.ts";
import { jsonLinesOf, parquetOf } from "../corpus.ts";
import { count, seconds, size, table, times } from "../markdown.ts";
import { type Measured, median } from "../measure.ts";

const LOAD_ONLY = ["--studies", "none"];

export const formats: Section = {
  title: "The same rows in each format",
  async run(bench: Bench): Promise<string> {
    const megabytes = bench.megabytes(1000);
    const corpus = await bench.corpus(megabytes);
    const files = Object.entries({
      CSV: corpus,
      "JSON Lines": await jsonLinesOf(corpus),
      "Parquet, Snappy": await parquetOf(corpus, "snappy"),
      "Parquet, zstd": await parquetOf(corpus, "zstd"),
    }).map(([name, path]) => ({ name, path, jobs: [] as Measured<JobResult>[] }));
    // In turns, so that a machine whose speed drifts favours none.
    for (let repeat = 0; repeat < bench.options.repeats; repeat++) {
      for (const { path, jobs } of files) jobs.push(await bench.inFolder((lake) => runJob(path, LOAD_ONLY, lake)));
    }
    const results = files.map(({ name, path, jobs }) => ({
      name,
      bytes: statSync(path).size,
      rows: jobs[0].output.run.rows,
      clean: median(jobs.map((job) => job.output.run.seconds.clean ?? 0)),
      time: median(jobs.map((job) => job.seconds)),
      peak: median(jobs.map((job) => job.peakBytes)),
    }));
    const [csv] = results;
    const differing = results.find(({ rows }) => !isDeepStrictEqual(rows, csv.rows));
    if (differing) throw new Error(`${differing.name} gave other counts than CSV: ${JSON.stringify(differing.rows)}.`);
    return table(
      [
        `The rows of ${size(megabytes * 1e6)} of CSV`,
        "File",
        "Rows",
        "Clean",
        "Whole load",
        "Against CSV",
        "Peak memory",
        "Against CSV",
      ],
      results.map(({ name, bytes, rows, clean, time, peak }) => [
        name,
        size(bytes),
        count(rows.kept),
        seconds(clean),
        seconds(time),
        times(time / csv.time),
        size(peak),
        csv.peak > 0 ? times(peak / csv.peak) : "-",
      ]),
    );
  },
};
