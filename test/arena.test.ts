import fc from "fast-check";
import { expect, it } from "vitest";
import { Arena, withArena } from "../lib/arena.ts";

it("hands out slices that never overlap, however it has to grow", () => {
  const blocks = fc.array(fc.array(fc.nat(200_000), { maxLength: 8 }), { maxLength: 4 });
  const property = fc.property(blocks, (lengthsByBlock) => {
    const arena = new Arena();
    for (const lengths of lengthsByBlock) {
      arena.clear();
      const slices = lengths.map((length, at) => arena.take(length).fill(at));
      for (const [at, slice] of slices.entries()) expect(slice.equals(Buffer.alloc(lengths[at], at))).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

it("soon allocates nothing more for blocks of one size", () => {
  const arena = new Arena();
  const buffersOfBlock = () => {
    arena.clear();
    return Array.from({ length: 1000 }, () => arena.take(1000).buffer);
  };
  buffersOfBlock();
  expect(new Set([...buffersOfBlock(), ...buffersOfBlock(), ...buffersOfBlock()]).size).toBe(1);
});

it("lends an arena to one piece of work at a time, and then again", async () => {
  const borrowed = () => withArena(async (arena) => arena);
  const [first, second] = await Promise.all([borrowed(), borrowed()]);
  expect(first).not.toBe(second);
  expect([first, second]).toContain(await borrowed());
});
