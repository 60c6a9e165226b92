import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { songs as table } from "../../lib/datasets/songs.ts";
import { partKey } from "../../lib/lake/table.ts";
import { madeUpSongs, songLake } from "../studies/fixtures.ts";

const songs = madeUpSongs({ pop: 40 });

it("visits the rows asked for, in order, however they are cut into parts and row groups", async () => {
  const size = fc.integer({ min: 1, max: 45 });
  const subset = fc.subarray([...songs.keys()]);
  const property = fc.asyncProperty(size, size, subset, subset, async (partRows, groupRows, first, second) => {
    const { data } = await songLake(songs, { partRows, groupRows });
    for (const rows of [first, second, undefined]) {
      const seen: unknown[] = [];
      await data.scan({ table, columns: ["title"], rows: rows && Uint32Array.from(rows) }, ({ title }, index) => {
        seen[index] = title;
      });
      expect(seen).toEqual((rows ?? [...songs.keys()]).map((row) => songs[row].title));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

it("waits for each visit, so that its bytes are still its own", async () => {
  const { data } = await songLake(songs, { groupRows: 3 });
  const seen: string[] = [];
  await data.scan({ table, columns: ["lyrics"] }, async ({ lyrics }) => {
    await new Promise(setImmediate);
    seen.push(Buffer.from(lyrics ?? []).toString());
  });
  expect(seen).toEqual(songs.map(({ lyrics }) => lyrics));
});

/** Forty songs in parts of two, which log each read and take a turn of the event loop over it. */
async function watchedLake() {
  const { data, buckets } = await songLake(songs, { partRows: 2 });
  const log = { keys: [] as string[], waiting: 0, mostWaiting: 0 };
  const open = buckets.cleaned.open.bind(buckets.cleaned);
  vi.spyOn(buckets.cleaned, "open").mockImplementation(async (key) => {
    const file = await open(key);
    const read = async (start: number, end: number) => {
      log.keys.push(key);
      log.mostWaiting = Math.max(log.mostWaiting, ++log.waiting);
      await new Promise((resolve) => setImmediate(resolve));
      log.waiting--;
      return file.read(start, end);
    };
    return { size: file.size, read };
  });
  await data.scan({ table, columns: ["title"] }, () => {});
  return { data, log: Object.assign(log, { keys: [], mostWaiting: 0 }) };
}

it("reads sixteen small parts at once", async () => {
  const { data, log } = await watchedLake();
  await data.scan({ table, columns: ["title"] }, () => {});
  expect([log.keys.length, log.mostWaiting]).toEqual([20, 16]);
});

it("asks for eight row groups together, so that they share one wait", async () => {
  const { data, log } = await watchedLake();
  const asked = new Set<number>();
  await data.scan({ table, columns: ["title"] }, () => asked.add(log.keys.length));
  expect([...asked]).toEqual([16, 20]);
});

it("reads only the part that holds a row, once it knows their sizes", async () => {
  const { data, log } = await watchedLake();
  await data.scan({ table, columns: ["title"], rows: Uint32Array.of(5) }, () => {});
  expect(log.keys).toEqual([partKey(table, "run", 2)]);
});

it.each([[undefined], [Uint32Array.of(2, 15)]])("refuses a table that lacks a part, for rows %s", async (rows) => {
  const { data, buckets } = await songLake(songs, { partRows: 10 });
  await buckets.cleaned.delete(partKey(table, "run", 1));
  await expect(data.scan({ table, columns: ["title"], rows }, () => {})).rejects.toThrow(
    "songs.csv: cleaned/songs/run/ holds 30 of its 40 rows. Run the file again, or mend it from its upload with: songlake rebuild songs.csv",
  );
});
