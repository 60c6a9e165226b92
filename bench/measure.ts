import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { text } from "node:stream/consumers";

const SAMPLE_MS = 250;
const TICKS_PER_SECOND = 100;
const SHOWN_ERROR_CHARACTERS = 3000;

export interface Measured<Output = string> {
  /** From the start of the process to its end. */
  seconds: number;
  /** The peak resident memory of the process plus that of its children; 0 where there is no /proc. */
  peakBytes: number;
  /** On all its threads; 0 where there is no /proc. It is right only while no other child of this process ends. */
  cpuSeconds: number;
  output: Output;
}

/** Runs a program to its end. If it fails, so does this, with the end of what it said. */
export async function measure([program, ...args]: string[], env: NodeJS.ProcessEnv = process.env): Promise<Measured> {
  const start = performance.now();
  const cpuBefore = cpuOfChildren();
  const child = spawn(program, args, { env, stdio: ["ignore", "pipe", "pipe"] });
  let peakBytes = 0;
  const sampler = setInterval(() => {
    peakBytes = Math.max(peakBytes, peakOfTree(String(child.pid)));
  }, SAMPLE_MS);
  try {
    const [output, errors, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
    if (status !== 0)
      throw new Error(`${[program, ...args].join(" ")} failed:\n${errors.slice(-SHOWN_ERROR_CHARACTERS)}`);
    return { seconds: (performance.now() - start) / 1000, peakBytes, cpuSeconds: cpuOfChildren() - cpuBefore, output };
  } finally {
    clearInterval(sampler);
  }
}

/** The same, for a program that prints one JSON value. */
export async function measureJson<Output>(command: string[], env?: NodeJS.ProcessEnv): Promise<Measured<Output>> {
  const measured = await measure(command, env);
  return { ...measured, output: JSON.parse(measured.output) };
}

/** Of several runs one after the other, the one with the median time. */
export async function medianOf<Result extends { seconds: number }>(
  repeats: number,
  run: () => Promise<Result>,
): Promise<Result> {
  const results: Result[] = [];
  while (results.length < repeats) results.push(await run());
  return withMedianTime(results);
}

/** Of an even number, the slower of the two in the middle. */
export function withMedianTime<Result extends { seconds: number }>(results: readonly Result[]): Result {
  return results.toSorted((a, b) => a.seconds - b.seconds)[Math.floor(results.length / 2)];
}

/**
 * Runs every contender once a round, and gives each one's results. Every second round is in reverse, so that a drift in
 * the machine's speed favours none.
 */
export async function inTurns<Contender, Result>(
  rounds: number,
  contenders: Contender[],
  run: (contender: Contender) => Promise<Result>,
): Promise<Result[][]> {
  const turns = contenders.map((contender) => ({ contender, results: [] as Result[] }));
  for (let round = 0; round < rounds; round++) {
    for (const { contender, results } of round % 2 === 0 ? turns : turns.toReversed())
      results.push(await run(contender));
  }
  return turns.map(({ results }) => results);
}

/** What this process has used so far, on all its threads. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** The command with all its threads on one core. It needs Linux. */
export function onOneCore(command: string[]): string[] {
  const core = /^Cpus_allowed_list:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "latin1"))?.[1] ?? "0";
  return ["taskset", "--cpu-list", core, ...command];
}

/** Of those that have ended: the fields cutime and cstime. */
function cpuOfChildren(): number {
  if (!existsSync("/proc/self/stat")) return 0;
  const fields = readFileSync("/proc/self/stat", "latin1").split(") ")[1].split(" ");
  return (Number(fields[13]) + Number(fields[14])) / TICKS_PER_SECOND;
}

/** The kernel keeps each process's high-water mark, so a short peak between two samples is not missed. */
function peakOfTree(root: string): number {
  if (!existsSync("/proc/self/status")) return 0;
  const processes = readdirSync("/proc").flatMap((pid) => (/^\d+$/.test(pid) ? statusOf(pid) : []));
  const peakUnder = (pid: string): number =>
    processes.reduce((sum, one) => sum + (one.pid === pid ? one.peak : one.parent === pid ? peakUnder(one.pid) : 0), 0);
  return peakUnder(root);
}

function statusOf(pid: string): { pid: string; parent?: string; peak: number }[] {
  try {
    const status = readFileSync(`/proc/${pid}/status`, "latin1");
    return [
      {
        pid,
        parent: status.match(/^PPid:\s*(\d+)/m)?.[1],
        peak: 1024 * Number(status.match(/^VmHWM:\s*(\d+)/m)?.[1] ?? 0),
      },
    ];
  } catch {
    // It ended after the listing.
    return [];
  }
}
