import { describe, expect, it } from "vitest";
import { countTerms, termVectorOf } from "../../../lib/ml/sparse/term-vector.ts";
import { TfIdf } from "../../../lib/ml/sparse/tf-idf.ts";

const documents = [[1, 1, 1, 2], [1, 3], [1, 2, 4], []].map((hashes) => countTerms(hashes, 8));

describe("TfIdf", () => {
  const tfIdf = TfIdf.fit(documents, 8);

  it("damps counts, smooths frequencies and scales to unit length", () => {
    const raw = [(1 + Math.log(3)) * (Math.log(5 / 4) + 1), Math.log(5 / 3) + 1];
    const { columns, values } = tfIdf.transform(documents[0]);
    expect([...columns]).toEqual([0, 1]);
    expect([...values]).toEqual(raw.map((value) => expect.closeTo(value / Math.hypot(...raw), 6)));
  });

  it("passes over terms that too few of its documents had", () => {
    expect([...tfIdf.buckets]).toEqual([1, 2]);
    expect(tfIdf.transform(countTerms([3, 7], 8)).values).toHaveLength(0);
    expect([tfIdf.columnOf(2 + 8), tfIdf.columnOf(3)]).toEqual([1, -1]);
  });
});

describe("term vectors", () => {
  it("count by bucket, up to 255", () => {
    expect([...countTerms([...new Array(300).fill(5), 2, 10], 8)]).toEqual([255 * 2 ** 24 + 5, 2 * 2 ** 24 + 2]);
  });

  it("are read from bytes at any offset", () => {
    expect([...termVectorOf(new Uint8Array([9, 7, 0, 0, 2]).subarray(1))]).toEqual([2 * 2 ** 24 + 7]);
  });
});
