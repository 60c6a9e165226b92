// Does one task of the pipeline, as a Lambda instance would, and prints its peak memory: worker TASK LAKE [INPUT].

import { statSync } from "node:fs";
import { fileSource } from "../../lib/lake/local/files.ts";
import { FolderStore } from "../../lib/lake/local/folder-store.ts";
import { cleanRange } from "../../lib/pipeline/clean/step.ts";
import { dropDuplicates } from "../../lib/pipeline/deduplicate/duplicates.ts";
import { RowKeys } from "../../lib/pipeline/deduplicate/row-keys.ts";
import { extractRange } from "../../lib/pipeline/extract/step.ts";
import { planFile } from "../../lib/pipeline/plan/step.ts";
import { MAX_RANGES } from "../../lib/pipeline/resources.ts";

const [task, lake, input] = process.argv.slice(2);
const store = new FolderStore(lake, "zones");
const buckets = { cleaned: store, trusted: store, models: store };
const run = "bench";
const source = "corpus.csv";

const TASKS: Record<string, () => Promise<unknown>> = {
  /** The whole input file, as one range. */
  async clean(): Promise<unknown> {
    const text = fileSource(input, statSync(input).size);
    const plan = await planFile(text, { source, options: {}, maxRanges: 1 });
    return cleanRange(buckets, text, { run, source, plan, range: 0, thisYear: new Date().getFullYear() });
  },
  extract: () => extractRange(buckets, { run, source, kind: "songs", range: 0 }),
  /** The input is the number of rows in a range. A tenth of them repeat a row of the range before. */
  async "make-keys"(): Promise<void> {
    const rows = Number(input);
    for (let range = 0; range < MAX_RANGES; range++) {
      const keys = new RowKeys();
      for (let row = 0; row < rows; row++) keys.add(range * rows + row, [`${range * Math.ceil(0.9 * rows) + row}`]);
      await keys.save(buckets, run, range);
    }
  },
  deduplicate: () => dropDuplicates(buckets, { run, ranges: MAX_RANGES }),
};

await TASKS[task]();
console.log(JSON.stringify({ peakBytes: 1024 * process.resourceUsage().maxRSS }));
