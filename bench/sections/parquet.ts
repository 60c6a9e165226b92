import { readdirSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { type Bench, type Section, SONGLAKE } from "../bench.ts";
import { count, milliseconds, size, table, times } from "../markdown.ts";
import { inTurns, measure, measureJson, median } from "../measure.ts";
import { CODECS } from "../parquet/codecs.ts";
import { WRITERS } from "../parquet/writers.ts";

/** One range of the usual size, which is what a worker writes at a time. */
const MEGABYTES = 32;
const TABLES = { songs: "cleaned/songs", song_features: "trusted/song_features" };

interface Compression {
  bytes: number;
  compressedBytes: number;
  compressSeconds: number;
  uncompressSeconds: number;
}

interface Writing {
  columns: string[];
  bytes: number;
  seconds: number;
}

export const parquet: Section = {
  title: "Snappy and Parquet beside the libraries",
  run: (bench: Bench): Promise<string> =>
    bench.inFolder(async (lake) => {
      const corpus = await bench.corpus(bench.megabytes(MEGABYTES));
      await measure([...SONGLAKE, "run", corpus, "--studies", "none", "--lake", lake]);
      const program = await bench.program("parquet");
      const tables = [await codecTable(bench, program, firstPartIn(join(lake, TABLES.songs)))];
      for (const [name, folder] of Object.entries(TABLES)) {
        tables.push(await writerTable(bench, [...program, name], name, firstPartIn(join(lake, folder))));
      }
      return tables.join("\n\n");
    }),
};

function firstPartIn(folder: string): string {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return join(folder, files.filter((file) => file.endsWith(".parquet")).sort()[0]);
}

async function codecTable(bench: Bench, program: string[], part: string): Promise<string> {
  const names = Object.keys(CODECS);
  const results = await inTurns(
    bench.options.repeats,
    names,
    async (name) => (await measureJson<Compression>([...program, "codec", name, part])).output,
  );
  const [{ bytes }] = results[0];
  const rows = results.map((runs, at) => [
    names[at],
    ...(["compressSeconds", "uncompressSeconds"] as const).flatMap((key) => {
      const [time, ours] = [runs, results[0]].map((measured) => median(measured.map((run) => run[key])));
      return [`${count(Math.round(bytes / 1e6 / time))} MB/s`, times(time / ours)];
    }),
    `${((100 * runs[0].compressedBytes) / bytes).toFixed(1)}%`,
  ]);
  const against = "Time against Songlake";
  return table([`${size(bytes)} of lyrics`, "Compress", against, "Uncompress", against, "Compressed to"], rows);
}

function writerTable(bench: Bench, program: string[], tableName: string, part: string): Promise<string> {
  return bench.inFolder(async (folder) => {
    const names = Object.keys(WRITERS);
    const fileOf = (name: string): string => join(folder, `${names.indexOf(name)}.parquet`);
    const results = await inTurns(
      bench.options.repeats,
      names,
      async (name) => (await measureJson<Writing>([...program, name, part, fileOf(name)])).output,
    );
    const seconds = results.map((runs) => median(runs.map((run) => run.seconds)));
    const rows: string[][] = [];
    for (const [at, name] of names.entries()) {
      const [{ columns, bytes }] = results[at];
      const wrong = await differingColumns(part, fileOf(name), columns);
      if (at === 0 && wrong.length > 0) throw new Error(`${name} wrote other values in ${wrong.join(", ")}.`);
      const verdict = wrong.length === 0 ? "the same" : `wrong in ${wrong.length} columns`;
      rows.push([name, milliseconds(seconds[at]), times(seconds[at] / seconds[0]), size(bytes), verdict]);
    }
    return table([`Writing a part of \`${tableName}\``, "CPU time", "Against Songlake", "File", "Values"], rows);
  });
}

/** As DuckDB reads the two files, row for row. */
async function differingColumns(expected: string, written: string, columns: string[]): Promise<string[]> {
  const connection = await (await DuckDBInstance.create(":memory:")).connect();
  const differs = columns.map((column) => `bool_or(a."${column}" is distinct from b."${column}")`);
  const sql = `select ${differs.join()} from read_parquet($expected) a positional join read_parquet($written) b`;
  const [answers] = (await connection.runAndReadAll(sql, { expected, written })).getRows();
  connection.closeSync();
  return columns.filter((_, at) => answers[at] !== false);
}
