import { basename } from "node:path";
import type { Bench, Section } from "../bench.ts";
import { size, table, times } from "../markdown.ts";
import { RELEASES } from "../releases.ts";
import { cloudEstimate } from "./cloud.ts";
import { firstRunAndAddition, smallRuns } from "./default-run.ts";
import { largeRun } from "./growth.ts";
import { race } from "./main-job.ts";

type Format = (value: number) => string;

const percent: Format = (share) => `${(100 * share).toFixed(1)}%`;
const minutes: Format = (time) => `${time.toFixed(1)} min`;
const dollars: Format = (cost) => `$${cost.toFixed(3)}`;

/** It takes the other sections' runs, and makes those that they have not. */
export const targets: Section = {
  title: "Targets",
  async run(bench: Bench): Promise<string> {
    const { ours, fastestPeer: peer } = await race(bench);
    const { first, added } = await firstRunAndAddition(bench);
    const { file, released, now } = await smallRuns(bench);
    const { peakBytes } = await largeRun(bench);
    const cloud = await cloudEstimate(bench, 9, 10);
    const [usual, large] = [1000, 9000].map((megabytes) => size(bench.megabytes(megabytes) * 1e6));
    return table(
      ["Figure", "Measured", "Target", "Met"],
      [
        atLeast(`Main job on ${usual}: speed against ${peer.output.name}`, peer.seconds / ours.seconds, 2, times),
        atMost(`Default run on ${usual}: time against that peer's`, first.seconds / peer.seconds, 2.5, times),
        atMost(`Default run on ${large}: peak memory`, peakBytes, 4e9, size),
        atMost(`Adding 200 KB to ${usual}: share of the first run's time`, added.seconds / first.seconds, 0.1, percent),
        atLeast(
          `Default run on ${basename(file)}: speed against release ${RELEASES[0]}`,
          released.seconds / now.seconds,
          3,
          times,
        ),
        atMost("Default run on 9 GB on AWS, at a concurrency of 10: estimated time", cloud.minutes, 10, minutes),
        atMost("The same: estimated cost", cloud.dollars, 0.15, dollars),
      ],
    );
  },
};

function atLeast(figure: string, value: number, target: number, format: Format): string[] {
  return [figure, format(value), `${format(target)} or more`, value >= target ? "yes" : "no"];
}

function atMost(figure: string, value: number, target: number, format: Format): string[] {
  return [figure, format(value), `${format(target)} or less`, value <= target ? "yes" : "no"];
}
