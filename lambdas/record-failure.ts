import * as z from "zod/mini";
import { recordFailure } from "../lib/pipeline/jobs/record-failure.ts";
import { defineTask } from "../lib/pipeline/task.ts";

const ExecutionStatusChange = z.object({ detail: z.object({ name: z.string() }) });

export const task = defineTask(ExecutionStatusChange, async (lake, { detail }) => ({
  run: await recordFailure(lake, detail.name),
}));
