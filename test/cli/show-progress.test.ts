import { expect, it, vi } from "vitest";
import type { Progress } from "../../lib/api/types.ts";
import { onProgress } from "../../lib/cli/show-progress.ts";
import { showProgress, warn } from "../../lib/cli/terminal.ts";

vi.mock("../../lib/cli/terminal.ts", () => ({ showProgress: vi.fn(), warn: vi.fn(), canShowProgress: () => true }));

const JOB = { type: "stage", id: "0", position: 1, jobs: 1, seconds: 2.4, share: 0.7, queryable: false } as const;

it.each<[Progress, string, number | undefined]>([
  [
    { ...JOB, source: "b.csv", position: 2, jobs: 2, stage: "summarise" },
    "b.csv (2 of 2): Running the analyses, 2 s",
    0.7,
  ],
  [
    { ...JOB, source: "a.csv", stage: "extract", ranges: { done: 4, total: 4 } },
    "a.csv: Extracting features 4/4, 2 s",
    0.7,
  ],
  [
    { ...JOB, stage: "train", studies: ["genre", "works"], secondsLeft: 38 },
    "Training genre, works, 2 s, about 40 s left",
    0.7,
  ],
  [
    { ...JOB, stage: "apply", studies: ["topics"], slices: { done: 3, total: 9 }, secondsLeft: 200 },
    "Applying topics 3/9, 2 s, about 3 min left",
    0.7,
  ],
  [{ type: "landing", source: "a.csv", bytes: 1500, totalBytes: 6000 }, "Landing a.csv: 1.5 kB", 0.25],
  [{ type: "landing", source: "a.csv", bytes: 20 }, "Landing a.csv: 20 B", undefined],
  [{ type: "lookup", done: 1000, total: 2000, found: 900 }, "Looked up 1,000 of 2,000, found 900", 0.5],
])("shows %j", (event, label, fraction) => {
  onProgress(event);
  expect(showProgress).toHaveBeenLastCalledWith(label, fraction);
});

it("says once that the tables can be queried", () => {
  for (const stage of ["wait", "train", "apply"] as const) onProgress({ ...JOB, stage, queryable: true });
  expect(vi.mocked(warn).mock.calls).toEqual([[expect.stringContaining("can be queried now")]]);
});
