import { join } from "node:path";
import { ROOT } from "../../bin/build/options.ts";
import type { SearchResult, TrendPoint } from "../../lib/api/types.ts";
import { type Bench, bytesUnder, type Section, SONGLAKE } from "../bench.ts";
import { count, seconds, size, table, times } from "../markdown.ts";
import { inTurns, measure, measureJson, withMedianTime } from "../measure.ts";

const QUESTIONS = [
  ["search", "in the middle of the night"],
  ["search", "i love you"],
  ["trend", "whiskey", "love", "money"],
];

export const words: Section = {
  title: "Search and trends",
  run: (bench: Bench): Promise<string> =>
    bench.inFolder(async (lake) => {
      const megabytes = bench.megabytes(1000);
      const songlake = (...args: string[]): string[] => [...SONGLAKE, ...args, "--lake", lake, "--json"];
      await measure(songlake("run", await bench.corpus(megabytes), "--studies", "none"));
      const [songs, models] = [join(lake, "cleaned/songs"), join(lake, "models")];
      const before = bytesUnder(models);
      const build = await measure(songlake("train", "words"));
      const peer = [process.execPath, join(ROOT, "bench/peers/regex.mjs"), join(songs, "*/*.parquet")];
      const rows: string[][] = [];
      for (const [command, ...terms] of QUESTIONS) {
        const turns = await inTurns(
          bench.options.repeats,
          [songlake(command, ...terms), [...peer, command, ...terms]],
          (contender) => measureJson<SearchResult | TrendPoint[] | number>(contender),
        );
        const [ours, theirs] = turns.map(withMedianTime);
        rows.push([
          `\`${command} ${terms.map((term) => `"${term}"`).join(" ")}\``,
          ...[ours, theirs].flatMap((run) => [
            seconds(run.seconds),
            seconds(run.cpuSeconds),
            count(matchesIn(run.output)),
          ]),
          times(theirs.seconds / ours.seconds),
        ]);
      }
      return [
        table(
          [
            `From a cold start, ${size(megabytes * 1e6)}`,
            "Songlake",
            "CPU",
            "Matches",
            "DuckDB",
            "CPU",
            "Matches",
            "Speed",
          ],
          rows,
        ),
        table(
          ["`train words`", "Time", "CPU time", "Peak memory", "Stored, with `word_counts`", "The Parquet of `songs`"],
          [
            [
              size(megabytes * 1e6),
              seconds(build.seconds),
              seconds(build.cpuSeconds),
              size(build.peakBytes),
              size(bytesUnder(models) - before),
              size(bytesUnder(songs)),
            ],
          ],
        ),
      ].join("\n\n");
    }),
};

function matchesIn(answer: SearchResult | TrendPoint[] | number): number {
  if (typeof answer === "number") return answer;
  return Array.isArray(answer) ? answer.reduce((sum, { songs }) => sum + songs, 0) : answer.total;
}
