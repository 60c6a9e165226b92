import fc from "fast-check";
import { expect, it } from "vitest";
import { BucketCounts, type Counted } from "../../../lib/ml/sparse/bucket-counts.ts";

function countsOf(documents: number[][], buckets: number, counted: Counted) {
  const counts = new BucketCounts(buckets, counted);
  for (const terms of documents) counts.add(new Uint8Array(Uint32Array.from(terms).buffer));
  return Array.from({ length: buckets }, (_, bucket) => counts.countOf(bucket));
}

/** The same, written for reading. */
function referenceCounts(documents: number[][], buckets: number, counted: Counted) {
  const found = documents.flatMap((terms) => {
    const ofDocument = terms.map((term) => term % buckets);
    return counted === "terms" ? ofDocument : [...new Set(ofDocument)];
  });
  return Array.from({ length: buckets }, (_, bucket) => found.filter((other) => other === bucket).length);
}

it.each(["terms", "documents"] as const)("counts %s as the reference does", (counted) => {
  const documents = fc.array(fc.array(fc.integer({ min: 0, max: 2 ** 32 - 1 })));
  const property = fc.property(documents, fc.constantFrom(1, 8, 64), (given, buckets) => {
    expect(countsOf(given, buckets, counted)).toEqual(referenceCounts(given, buckets, counted));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

it("takes a document of any length as one", () => {
  const long = [...Array(10_001).keys()];
  expect(countsOf([long], 2, "terms")).toEqual([5001, 5000]);
  expect(countsOf([long], 2, "documents")).toEqual([1, 1]);
});
