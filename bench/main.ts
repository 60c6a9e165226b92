import { availableParallelism, cpus, totalmem, type } from "node:os";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { messageOf } from "../lib/errors.ts";
import { Bench, type BenchOptions, type Section } from "./bench.ts";
import { size } from "./markdown.ts";
import { cloud } from "./sections/cloud.ts";
import { defaultRun, realistic, smallFile } from "./sections/default-run.ts";
import { formats } from "./sections/formats.ts";
import { allStudies, growth } from "./sections/growth.ts";
import { library } from "./sections/library.ts";
import { mainJob, PEERS } from "./sections/main-job.ts";
import { manyFiles } from "./sections/many-files.ts";
import { memory } from "./sections/memory.ts";
import { parquet } from "./sections/parquet.ts";
import { release } from "./sections/release.ts";
import { serial } from "./sections/serial.ts";
import { serve } from "./sections/serve.ts";
import { lookUps, textModels } from "./sections/similar.ts";
import { sound } from "./sections/sound.ts";
import { lambdas, start } from "./sections/start.ts";
import { targets } from "./sections/targets.ts";
import { words } from "./sections/words.ts";
import { workers } from "./sections/workers.ts";
import { works } from "./sections/works.ts";
import { HAS_REAL_SONGS } from "./stanzas.ts";

const SECTIONS: Record<string, Section> = {
  main: mainJob,
  default: defaultRun,
  small: smallFile,
  realistic,
  files: manyFiles,
  release,
  workers,
  growth,
  formats,
  serial,
  "all-studies": allStudies,
  "text-models": textModels,
  similar: lookUps,
  words,
  serve,
  works,
  sound,
  parquet,
  memory,
  start,
  library,
  lambdas,
  cloud,
  targets,
};

function positive(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1.");
  return Number(text);
}

function hardware(): string {
  const machine = `${availableParallelism()} cores (${cpus()[0].model}), ${size(totalmem())} of memory`;
  const corpus = HAS_REAL_SONGS ? "real stanzas" : "generated text";
  return `Measured on ${machine}, ${type()}, Node ${process.versions.node}, with a corpus of ${corpus}.`;
}

async function runSections(names: string[], options: BenchOptions): Promise<void> {
  const bench = new Bench(options);
  console.log(hardware());
  for (const name of names.length > 0 ? names : Object.keys(SECTIONS)) {
    console.log(`\n## ${SECTIONS[name].title}\n`);
    // The other sections may take an hour, and should not be lost with this one.
    try {
      console.log(await SECTIONS[name].run(bench));
    } catch (error) {
      console.error(messageOf(error));
      process.exitCode = 1;
    }
  }
}

await new Command("npm run bench --")
  .description("Measures Songlake beside its peers, and prints the tables of docs/performance.md.")
  .addArgument(new Argument("[sections...]", "what to measure (default: everything)").choices(Object.keys(SECTIONS)))
  .option("--megabytes <a,b>", "corpus sizes, in place of 1 GB and 9 GB", (list) => list.split(",").map(positive))
  .option("--repeats <n>", "how many runs a median is taken of", positive, 3)
  .addOption(
    new Option("--peers <names...>", "the peers of the main job")
      .choices(Object.keys(PEERS))
      .default(Object.keys(PEERS)),
  )
  .action(runSections)
  .parseAsync();
