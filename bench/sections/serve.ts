import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type Bench, type Section, SONGLAKE } from "../bench.ts";
import { count, milliseconds, size, table } from "../markdown.ts";
import { measure, measureJson, median } from "../measure.ts";

const SONGS = 21;
const CLIENTS = 20;
const LOAD_SECONDS = 60;
const QUARTERS = 4;
const PHRASES = ["in the middle of the night", "i love you", "on the dance floor", "all night long", "my heart"];
const WORDS = ["whiskey", "love", "money", "night", "rain", "baby", "road"];

interface Song {
  song_id: string;
  title: string;
  artist: string;
  lyrics: string;
}

/** A question, as the server is asked it and as the commands that give the same. It differs from round to round. */
interface Job {
  name: string;
  paths(round: number): string[];
  commands(round: number): string[][];
}

export const serve: Section = {
  title: "The server",
  run: (bench: Bench): Promise<string> =>
    bench.inFolder(async (lake) => {
      const megabytes = bench.megabytes(1000);
      await measure([
        ...SONGLAKE,
        "run",
        await bench.corpus(megabytes),
        "--studies",
        "genre,similar,words,works",
        "--lake",
        lake,
      ]);
      return measureServer(lake, size(megabytes * 1e6), bench.options.repeats);
    }),
};

export async function measureServer(lake: string, label: string, repeats: number): Promise<string> {
  const songlake = (args: string[]): string[] => [...SONGLAKE, ...args, "--lake", lake, "--json"];
  const sample = `select song_id, title, artist, lyrics from songs where is_song order by byte_offset % 1009, song_id limit ${SONGS}`;
  const jobs = jobsOn((await measureJson<Song[]>(songlake(["query", sample]))).output);
  const [program, ...args] = songlake(["serve", "--port", "0"]);
  const server = spawn(program, args, { stdio: ["ignore", "pipe", "inherit"] });
  try {
    const { url } = JSON.parse(String((await once(server.stdout, "data"))[0]));
    const ask = async (job: Job, round: number): Promise<number> => {
      const start = performance.now();
      await Promise.all(job.paths(round).map((path) => get(url + path)));
      return (performance.now() - start) / 1000;
    };
    const rows: string[][] = [];
    for (const job of jobs) {
      const [warm, cold]: number[][] = [[], []];
      for (let round = 0; round < SONGS; round++) warm.push(await ask(job, round));
      for (let round = 0; round < Math.max(repeats, PHRASES.length); round++) {
        let seconds = 0;
        for (const command of job.commands(round)) seconds += (await measure(songlake(command))).seconds;
        cold.push(seconds);
      }
      rows.push([
        job.name,
        milliseconds(median(warm)),
        milliseconds(median(cold)),
        (median(warm) / median(cold)).toFixed(2),
      ]);
    }
    const load = await underLoad(Number(server.pid), (round) =>
      ask(jobs[round % jobs.length], Math.floor(round / jobs.length)),
    );
    return [
      table([label, "Warm server", "Cold commands", "Ratio"], rows),
      table([`${CLIENTS} clients for ${LOAD_SECONDS} s`, "Answers", "Errors", "Median memory in each quarter"], [load]),
    ].join("\n\n");
  } finally {
    server.kill();
    await once(server, "close");
  }
}

function jobsOn(songs: Song[]): Job[] {
  const song = (round: number): Song => songs[round % songs.length];
  const phrase = (round: number): string => PHRASES[round % PHRASES.length];
  const terms = (round: number): string[] => [0, 1, 2].map((at) => WORDS[(round + at) % WORDS.length]);
  const row = (round: number): string[] => ["query", `select * from songs where song_id = '${song(round).song_id}'`];
  const withText = (round: number, ...args: string[]): string[] => [...args, `--text=${song(round).lyrics}`];
  return [
    {
      name: "A song's page, beside `query` for its row",
      paths: (round) => [`/song?id=${song(round).song_id}`],
      commands: (round) => [row(round)],
    },
    {
      name: "With covers and neighbours, beside that, `predict` and `similar` twice",
      paths: (round) =>
        ["/song", "/parts/links", "/parts/neighbours"].map((path) => `${path}?id=${song(round).song_id}`),
      commands: (round) => [
        row(round),
        withText(round, "predict", "--explain"),
        withText(round, "similar"),
        withText(round, "similar", "--by", "theme"),
      ],
    },
    {
      name: "`search`",
      paths: (round) => [`/api/search?q=${phrase(round)}`],
      commands: (round) => [["search", phrase(round)]],
    },
    {
      name: "`trend` of three words",
      paths: (round) => [`/api/trend?term=${terms(round).join("&term=")}`],
      commands: (round) => [["trend", ...terms(round)]],
    },
  ];
}

async function get(url: string): Promise<void> {
  const response = await fetch(url);
  const text = await response.text();
  // A part of a page tells of a failure in its markup.
  if (!response.ok || text.includes('role="alert"'))
    throw new Error(`${url}: ${response.status} ${text.slice(0, 300)}`);
}

async function underLoad(pid: number, ask: (round: number) => Promise<unknown>): Promise<string[]> {
  let [rounds, answers, errors, isOver] = [0, 0, 0, false];
  const clients = Array.from({ length: CLIENTS }, async () => {
    while (!isOver)
      await ask(rounds++).then(
        () => answers++,
        () => errors++,
      );
  });
  const memory: number[] = [];
  while (memory.length < LOAD_SECONDS) {
    await sleep(1000);
    memory.push(1024 * Number(/^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1]));
  }
  isOver = true;
  await Promise.all(clients);
  const length = LOAD_SECONDS / QUARTERS;
  const quarters = Array.from({ length: QUARTERS }, (_, at) =>
    size(median(memory.slice(at * length, (at + 1) * length))),
  );
  return ["The four in turn", count(answers), count(errors), quarters.join(", ")];
}
