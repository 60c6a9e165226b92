import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { ROOT } from "../../bin/build/options.ts";
import { type Bench, MAIN_JOB, type Section } from "../bench.ts";
import { runFloor } from "../floor.ts";
import { count, seconds, size, table, times } from "../markdown.ts";
import { type Measured, measureJson } from "../measure.ts";
import { installPeers } from "../peers.ts";

/** Spark takes minutes, so it runs once. */
export const PEERS: Record<string, { script: string; isRepeated: boolean }> = {
  duckdb: { script: "with_duckdb.py", isRepeated: true },
  spark: { script: "with_spark.py", isRepeated: false },
};

/** What each contender reports. */
interface Outcome {
  name: string;
  rows: number;
  accuracy?: number;
  seconds: Record<"clean" | "features" | "train", number>;
}

export const mainJob: Section = {
  title: "The main job beside its peers",
  async run(bench: Bench): Promise<string> {
    const corpus = await bench.corpus(bench.megabytes(1000));
    const ours = await withSonglake(bench, corpus);
    const contenders = [ours];
    for (const peer of bench.options.peers) contenders.push(await withPeer(bench, corpus, peer));
    const { seconds: floor } = await bench.repeated(corpus, (folder) =>
      runFloor(bench, corpus, folder, availableParallelism()),
    );
    const rows = contenders.map(({ output, seconds: total, peakBytes }) => [
      output.name,
      ...[output.seconds.clean, output.seconds.features, output.seconds.train, total].map(seconds),
      times(total / ours.seconds),
      size(peakBytes),
      count(output.rows),
      output.accuracy?.toFixed(3) ?? "-",
    ]);
    const floorRow = [
      "Floor: read, compress, write",
      "",
      "",
      "",
      seconds(floor),
      times(floor / ours.seconds),
      "",
      "",
      "",
    ];
    const header = ["Clean", "Features", "Train", "Whole run", "Against Songlake", "Peak memory", "Rows", "Accuracy"];
    return table([`${size(statSync(corpus).size)} of CSV`, ...header], [...rows, floorRow]);
  },
};

async function withSonglake(bench: Bench, corpus: string): Promise<Measured<Outcome>> {
  const job = await bench.job(corpus, MAIN_JOB);
  const { run, accuracy } = job.output;
  const { unpack, plan, clean, deduplicate, extract, train } = run.seconds;
  const stages = { clean: unpack + plan + clean + deduplicate, features: extract, train };
  return { ...job, output: { name: "Songlake", rows: run.rows.kept, accuracy, seconds: stages } };
}

function withPeer(bench: Bench, corpus: string, peer: string): Promise<Measured<Outcome>> {
  const { python, env } = installPeers();
  const { script, isRepeated } = PEERS[peer];
  const run = (folder: string): Promise<Measured<Outcome>> =>
    measureJson([python, "-B", join(ROOT, "bench/peers", script), corpus, folder, `${availableParallelism()}`], env);
  return isRepeated ? bench.repeated(corpus, run) : bench.inFolder(run);
}
