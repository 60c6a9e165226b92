import { expect, it, vi } from "vitest";
import { bytesOf, sourceOf } from "../../../lib/bytes.ts";
import { readLists } from "../../../lib/ml/search/list-file.ts";

it("reads lists that lie close together in one request, and does not read through a long one", async () => {
  const long = 100_000;
  const cells = new Uint32Array([1, 2, 3, ...Array(long).fill(0), 4, ...[0, 2, 2, 3, 3 + long, 4 + long]]);
  const file = sourceOf(bytesOf(cells));
  const read = vi.spyOn(file, "read");

  const lists = await readLists(file, 5, [4, 0, 1, 2, 0]);

  expect(lists.map((list) => [...list])).toEqual([[4], [1, 2], [], [3], [1, 2]]);
  expect(read.mock.calls.map(([start, end]) => end - start)).toEqual([24, 12, 4]);
});
