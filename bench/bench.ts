import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { BUNDLE, ROOT } from "../bin/build/options.ts";
import type { Job } from "../lib/pipeline/jobs/job.ts";
import type { Run } from "../lib/pipeline/jobs/runs.ts";
import { catalogueIn } from "./catalogue.ts";
import { corpusIn } from "./corpus.ts";
import { type Measured, measureJson, medianOf } from "./measure.ts";

export const SONGLAKE = [process.execPath, join(ROOT, "dist/songlake.js")];
export const MAIN_JOB = ["--studies", "genre"];

const FOLDER = join(ROOT, ".cache/bench");
/** A run on more than this takes minutes, and `repeated` makes it once. */
const LARGEST_REPEATED_BYTES = 2e9;
const GENRE_ACCURACY = "select value from model_metrics where study = 'genre' and selected and metric = 'accuracy'";

/** One part of the benchmark. It returns Markdown. */
export interface Section {
  title: string;
  run(bench: Bench): Promise<string>;
}

export interface BenchOptions {
  /** Corpus sizes in place of each section's own. */
  megabytes?: number[];
  repeats: number;
  peers: string[];
}

export interface JobResult {
  run: Run;
  usage: Job["usage"];
  accuracy?: number;
  /** What the lake then holds. */
  storedBytes: number;
}

/** What the sections share: the options, the corpora, and the runs that have been made already. */
export class Bench {
  private readonly jobs = new Map<string, Promise<Measured<JobResult>>>();

  constructor(readonly options: BenchOptions) {
    mkdirSync(FOLDER, { recursive: true });
  }

  /** The largest size that was asked for, or else the section's own. */
  megabytes(usual: number): number {
    return Math.max(...(this.options.megabytes ?? [usual]));
  }

  corpus(megabytes: number): Promise<string> {
    return corpusIn(FOLDER, megabytes);
  }

  catalogue(songs: number, songsOfOneArtist: number): Promise<string> {
    return catalogueIn(FOLDER, songs, songsOfOneArtist);
  }

  /** Does some work in an empty folder, and deletes that. */
  async inFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
    const folder = mkdtempSync(join(FOLDER, "work-"));
    try {
      return await work(folder);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  /** The median of the repeats, each in an empty folder. */
  repeated<Result extends { seconds: number }>(
    file: string,
    work: (folder: string) => Promise<Result>,
  ): Promise<Result> {
    return medianOf(statSync(file).size > LARGEST_REPEATED_BYTES ? 1 : this.options.repeats, () => this.inFolder(work));
  }

  /** `songlake run FILE` on a new lake. */
  job(file: string, flags: string[]): Promise<Measured<JobResult>> {
    const key = [file, ...flags].join(" ");
    const job = this.jobs.get(key) ?? this.repeated(file, (lake) => runJob(file, flags, lake));
    this.jobs.set(key, job);
    return job;
  }

  /** The command that runs bench/programs/NAME.ts, bundled as the product is. */
  async program(name: string): Promise<string[]> {
    const outfile = join(FOLDER, `${name}.mjs`);
    await build({ ...BUNDLE, splitting: false, entryPoints: [`bench/programs/${name}.ts`], outfile });
    return [process.execPath, outfile];
  }
}

/** `songlake run FILE`, once. */
export async function runJob(
  file: string,
  flags: string[],
  lake: string,
  command: string[] = SONGLAKE,
): Promise<Measured<JobResult>> {
  const songlake = <Output>(...args: string[]): Promise<Measured<Output>> =>
    measureJson([...command, ...args, "--lake", lake, "--json"]);
  const measured = await songlake<{ runs: Run[] }>("run", file, ...flags);
  const [run] = measured.output.runs;
  const [{ usage }] = (await songlake<{ runs: Pick<Job, "usage">[] }>("runs", run.id)).output.runs;
  const [accuracy] = run.studies.genre ? (await songlake<{ value: number }[]>("query", GENRE_ACCURACY)).output : [];
  return { ...measured, output: { run, usage, accuracy: accuracy?.value, storedBytes: bytesUnder(lake) } };
}

export function bytesUnder(folder: string): number {
  const entries = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) =>
    statSync(join(folder, name)),
  );
  return entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
}
