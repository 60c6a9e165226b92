import { expect, it } from "vitest";
import { Fingerprint } from "../../lib/text/fingerprint.ts";

function fingerprintOf(...values: (string | Uint8Array)[]) {
  const fingerprint = new Fingerprint();
  for (const value of values) fingerprint.add(value);
  return [...fingerprint.finish()];
}

it("tells where one value ends and the next begins", () => {
  const sequences = [[], [""], ["", ""], ["ab", "c"], ["a", "bc"], ["abc"], ["abc", ""], ["", "abc"], ["abc\0"]];
  expect(new Set(sequences.map((values) => fingerprintOf(...values).join())).size).toBe(sequences.length);
});

it("gives the values that stored keys were made with", () => {
  expect(fingerprintOf("beyonce", "deja vu")).toEqual([344813144, 1453898949, 2083852693, 1323600628]);
  expect(fingerprintOf(Buffer.from("a line of twenty-nine letters"))).toEqual([
    -451381669, -1933351374, 1861197838, -691247159,
  ]);
});

it("starts afresh after finishing", () => {
  const fingerprint = new Fingerprint();
  fingerprint.add("first").finish();
  expect([...fingerprint.add("second").finish()]).toEqual(fingerprintOf("second"));
});

it("changes about half the bits of every word for any one bit of the input", () => {
  const bytes = Buffer.from("a line of twenty-nine letters");
  const original = fingerprintOf(bytes);
  const changed = [0, 0, 0, 0];
  for (let bit = 0; bit < 8 * bytes.length; bit++) {
    const other = fingerprintOf(bytes.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte)));
    for (const word of changed.keys()) {
      const flipped = ((other[word] ^ original[word]) >>> 0).toString(2).replaceAll("0", "").length;
      expect(flipped).toBeGreaterThan(3);
      changed[word] += flipped / (8 * bytes.length);
    }
  }
  for (const mean of changed) expect(Math.abs(mean - 16)).toBeLessThan(1);
});

it("spreads counting ids as chance would, in each word", () => {
  const keys = Array.from({ length: 50_000 }, (_, id) => fingerprintOf(String(id)));
  for (const word of [0, 1, 2, 3]) expect(new Set(keys.map((key) => key[word])).size).toBeGreaterThan(49_996);
});

it("tells apart texts that differ in one place or in where they end, when it adds them quickly", () => {
  const texts = Array.from({ length: 10 }, (_, length) => "a".repeat(length));
  const changed = texts.flatMap((text) =>
    [...text].flatMap((_, at) => ["b", "š", "\0"].map((other) => text.slice(0, at) + other + text.slice(at + 1))),
  );
  const pairs = [...texts, ...changed].flatMap((first) => texts.map((second) => [first, second]));
  const keys = pairs.map(([first, second]) => new Fingerprint().addQuickly(first).addQuickly(second).finish64());
  expect(new Set(keys).size).toBe(pairs.length);
});
