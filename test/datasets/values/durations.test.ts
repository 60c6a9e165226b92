import { expect, it } from "vitest";
import { ingest } from "../../support/ingest.ts";

async function read(header: string, cells: string[]) {
  const { rows, warnings, nulled } = await ingest(
    `title;${header}\n${cells.map((cell, row) => `T${row};${cell}`).join("\n")}\n`,
  );
  return { ms: rows.map((row) => row.duration_ms), warnings, nulled };
}

it.each([
  ["duration_ms", ["201000", "187500"]],
  ["Length", ["201000", "187500"]],
  ["duration_sec", ["201", "187.5"]],
  ["Duración (min)", ["3,35", "3,125"]],
  ["duration_ms", ["3:21", "00:03:07.5"]],
  ["duration", ["3m 21s", "PT3M7.5S"]],
])("reads %s of %j without a warning", async (header, cells) => {
  expect(await read(header, cells)).toMatchObject({ ms: [201_000, 187_500], warnings: [] });
});

it.each([
  ["duration_ms", ["201", "187"], [201_000, 187_000], "as seconds"],
  ["duration_ms", ["3.35", "3.1"], [201_000, 186_000], "as minutes"],
  ["duration_s", ["201000", "187000"], [201_000, 187_000], "as milliseconds"],
  ["duration_min", ["201", "187"], [201_000, 187_000], "as seconds"],
  ["Length.", ["201", "1,412", "187"], [201_000, 1_412_000, 187_000], "as seconds"],
  ["length", ["201.456", "187.125", "201.45", "5.125"], [201_456, 187_125, 201_450, 5125], "as seconds"],
  ["length", ["0.0025", "0.002"], [216_000, 172_800], "fractions of a day"],
  ["length", ["03:21:00", "25:07:00"], [201_000, 1_507_000], "3:45:00 as 3:45"],
  ["duration_in min/ms", ["201000", "3.125", "3.1"], [201_000, 187_500, 186_000], "mix of milliseconds and minutes"],
  ["duration_ms", ["201000", "187"], [201_000, 187_000], "mix of milliseconds and seconds"],
])("reads %s of %j by its values, and says so", async (header, cells, ms, warning) => {
  expect(await read(header, cells)).toMatchObject({ ms, warnings: [expect.stringContaining(warning)] });
});

it("takes a point for a colon where no number has 60 or more after it", async () => {
  const cells = Array.from({ length: 30 }, (_, row) => `3.${21 + row}`);
  expect((await read("length", cells)).ms[0]).toBe(201_000);
  expect((await read("length", [...cells, "3.75"])).ms[0]).toBe(192_600);
});

it("counts a stray length below a second as a bad value", async () => {
  const { ms, nulled } = await read("duration_ms", ["201", ...Array(30).fill("187000")]);
  expect([ms[0], nulled]).toEqual([null, { duration_ms: 1 }]);
});
