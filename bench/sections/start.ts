import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateRawSync } from "node:zlib";
import { ROOT } from "../../bin/build/options.ts";
import { LAMBDA_TASKS } from "../../lib/pipeline/resources.ts";
import { type Bench, bytesUnder, MAIN_JOB, type Section, SONGLAKE } from "../bench.ts";
import { milliseconds, seconds, size, table, times } from "../markdown.ts";
import { measure, medianOf } from "../measure.ts";

const BARE_NODE = [process.execPath, "-e", ""];
const LAMBDAS = join(ROOT, "dist/lambdas");
/** A start is so short that its median needs more runs. */
const STARTS_PER_REPEAT = 7;

export const start: Section = {
  title: "Small things",
  async run(bench: Bench): Promise<string> {
    const bare = await startOf(bench, BARE_NODE);
    const help = await startOf(bench, [...SONGLAKE, "--help"]);
    const file = await bench.smallFile();
    const job = await bench.job(file, MAIN_JOB);
    return table(
      ["Command", "Time", "Against bare Node"],
      [
        ["Bare Node", milliseconds(bare), times(1)],
        ["`songlake --help`", milliseconds(help), times(help / bare)],
        [`The main job on ${basename(file)} (${size(statSync(file).size)})`, seconds(job.seconds), ""],
      ],
    );
  },
};

export const lambdas: Section = {
  title: "Lambda bundles",
  async run(bench: Bench): Promise<string> {
    const rows = [["Bare Node", milliseconds(await startOf(bench, BARE_NODE))]];
    for (const task of Object.keys(LAMBDA_TASKS)) {
      // With no environment, a call loads the AWS SDK and then stops at the missing bucket names, before any request.
      const url = JSON.stringify(pathToFileURL(join(LAMBDAS, `${task}.js`)).href);
      const script = `import(${url}).then(({ handler }) => handler({}).catch(() => {}))`;
      rows.push([task, milliseconds(await startOf(bench, [process.execPath, "-e", script]))]);
    }
    const files = readdirSync(LAMBDAS, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".js"));
    const zipped = files.reduce((sum, name) => sum + deflateRawSync(readFileSync(join(LAMBDAS, name))).length, 0);
    const sizes = `The functions share one bundle of ${size(bytesUnder(LAMBDAS))}, ${size(zipped)} zipped.`;
    return `${sizes}\n\n${table(["Function", "Start"], rows)}`;
  },
};

/** With no environment, since settings such as NODE_EXTRA_CA_CERTS slow every start of Node. */
async function startOf(bench: Bench, command: string[]): Promise<number> {
  return (await medianOf(STARTS_PER_REPEAT * bench.options.repeats, () => measure(command, {}))).seconds;
}
