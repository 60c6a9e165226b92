import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { ROOT } from "../../bin/build/options.ts";
import { type Bench, MAIN_JOB, runJob, type Section } from "../bench.ts";
import { runFloor } from "../floor.ts";
import { count, seconds, size, table, times } from "../markdown.ts";
import { inTurns, type Measured, measureJson, withMedianTime } from "../measure.ts";
import { installPeers, installVowpalWabbit, type Peers } from "../peers.ts";

/** Spark takes minutes, so it runs once. */
export const PEERS: Record<string, { script: string; install(): Peers; isRepeated: boolean }> = {
  vw: { script: "with_vowpal_wabbit.py", install: installVowpalWabbit, isRepeated: true },
  duckdb: { script: "with_duckdb.py", install: installPeers, isRepeated: true },
  spark: { script: "with_spark.py", install: installPeers, isRepeated: false },
};

const FASTEST_PEER = "vw";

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
    const { ours, fastestPeer } = await race(bench);
    const contenders = [ours, fastestPeer];
    for (const peer of bench.options.peers.filter((name) => name !== FASTEST_PEER)) {
      const run = (folder: string): Promise<Measured<Outcome>> => withPeer(peer, corpus, folder);
      contenders.push(await (PEERS[peer].isRepeated ? bench.repeated(corpus, run) : bench.inFolder(run)));
    }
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

/** The main job and its fastest peer, in turns. */
export function race(bench: Bench): Promise<Record<"ours" | "fastestPeer", Measured<Outcome>>> {
  return bench.once("race", async () => {
    const corpus = await bench.corpus(bench.megabytes(1000));
    const contenders = [withSonglake, withPeer.bind(null, FASTEST_PEER)];
    const runs = await inTurns(bench.options.repeats, contenders, (run) =>
      bench.inFolder((folder) => run(corpus, folder)),
    );
    const [ours, fastestPeer] = runs.map(withMedianTime);
    return { ours, fastestPeer };
  });
}

async function withSonglake(corpus: string, lake: string): Promise<Measured<Outcome>> {
  const job = await runJob(corpus, MAIN_JOB, lake);
  const { run, accuracy } = job.output;
  const { unpack, plan, clean, deduplicate, extract, train } = run.seconds;
  const stages = { clean: unpack + plan + clean + deduplicate, features: extract, train };
  return { ...job, output: { name: "Songlake", rows: run.rows.kept, accuracy, seconds: stages } };
}

function withPeer(peer: string, corpus: string, folder: string): Promise<Measured<Outcome>> {
  const { python, env } = PEERS[peer].install();
  const script = join(ROOT, "bench/peers", PEERS[peer].script);
  return measureJson([python, "-B", script, corpus, folder, `${availableParallelism()}`], env);
}
