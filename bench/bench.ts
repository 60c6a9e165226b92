import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { BUNDLE, ROOT } from "../bin/build/options.ts";
import type { Job } from "../lib/pipeline/jobs/job.ts";
import type { Run } from "../lib/pipeline/jobs/runs.ts";
import { catalogueIn } from "./catalogue.ts";
import { TOOLS } from "./conda.ts";
import { corpusIn, type Variant } from "./corpus.ts";
import { type Measured, measureJson, medianOf } from "./measure.ts";
import { buildRelease } from "./releases.ts";
import { HAS_REAL_SONGS, REAL_SONGS } from "./stanzas.ts";

export const SONGLAKE = [process.execPath, join(ROOT, "dist/songlake.js")];
/** What `songlake run` does unless it is told otherwise: every study that applies. */
export const DEFAULT_RUN: string[] = [];
export const MAIN_JOB = ["--studies", "genre"];

const FOLDER = join(TOOLS, "bench");
/** A run on more than this takes minutes, and `repeated` makes it once. */
const LARGEST_REPEATED_BYTES = 2e9;
const SMALL_MEGABYTES = 3;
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
  private readonly results = new Map<string, Promise<unknown>>();

  constructor(readonly options: BenchOptions) {
    mkdirSync(FOLDER, { recursive: true });
  }

  /** A section's own size, unless others were asked for: then the largest for a large corpus, and else the smallest. */
  megabytes(usual: number): number {
    return (usual * 1e6 > LARGEST_REPEATED_BYTES ? Math.max : Math.min)(...(this.options.megabytes ?? [usual]));
  }

  corpus(megabytes: number, variant?: Variant): Promise<string> {
    return corpusIn(FOLDER, megabytes, variant);
  }

  async smallFile(): Promise<string> {
    return HAS_REAL_SONGS ? join(REAL_SONGS, "genius-pop-rap-rock.csv") : this.corpus(SMALL_MEGABYTES);
  }

  /** Measures something the first time that a section asks for it. */
  once<Result>(key: string, measure: () => Promise<Result>): Promise<Result> {
    if (!this.results.has(key)) this.results.set(key, measure());
    return this.results.get(key) as Promise<Result>;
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
    return this.once([file, ...flags].join(" "), () => this.repeated(file, (lake) => runJob(file, flags, lake)));
  }

  /** The command that runs bench/programs/NAME.ts, bundled as the product is. */
  async program(name: string): Promise<string[]> {
    // Inside the checkout, where it finds the packages that cannot be bundled.
    const outfile = join(ROOT, ".cache/bench", `${name}.mjs`);
    await build({ ...BUNDLE, splitting: false, entryPoints: [`bench/programs/${name}.ts`], outfile });
    return [process.execPath, outfile];
  }
}

export function releasedCommand(commit: string): string[] {
  return [process.execPath, join(buildRelease(commit), "dist/songlake.js")];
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
  const [accuracy] =
    run.studies.genre === "trained" ? (await songlake<{ value: number }[]>("query", GENRE_ACCURACY)).output : [];
  return { ...measured, output: { run, usage, accuracy: accuracy?.value, storedBytes: bytesUnder(lake) } };
}

export function bytesUnder(folder: string): number {
  const entries = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) =>
    statSync(join(folder, name)),
  );
  return entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
}
