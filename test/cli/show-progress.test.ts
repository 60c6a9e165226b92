import { expect, it, vi } from "vitest";
import type { Progress } from "../../lib/api/types.ts";
import { onProgress } from "../../lib/cli/show-progress.ts";
import { showProgress } from "../../lib/cli/terminal.ts";

vi.mock("../../lib/cli/terminal.ts", () => ({ showProgress: vi.fn() }));

const JOB = { type: "stage", id: "0", position: 1, jobs: 1, seconds: 2.4 } as const;

it.each<[Progress, string, number | undefined]>([
  [
    { ...JOB, source: "b.csv", position: 2, jobs: 2, stage: "summarise" },
    "b.csv (2 of 2): Running the analyses, 2 s",
    0.9,
  ],
  [
    { ...JOB, source: "a.csv", stage: "extract", ranges: { done: 4, total: 4 } },
    "a.csv: Extracting features 4/4, 2 s",
    0.7,
  ],
  [{ ...JOB, stage: "train" }, "Training, 2 s", 0.72],
  [{ type: "landing", source: "a.csv", bytes: 1500, totalBytes: 6000 }, "Landing a.csv: 1.5 kB", 0.25],
  [{ type: "landing", source: "a.csv", bytes: 20 }, "Landing a.csv: 20 B", undefined],
  [{ type: "lookup", done: 1000, total: 2000, found: 900 }, "Looked up 1,000 of 2,000, found 900", 0.5],
])("shows %j", (event, label, fraction) => {
  onProgress(event);
  expect(showProgress).toHaveBeenLastCalledWith(label, fraction);
});
