import * as z from "zod/mini";
import { onUpload } from "../lib/pipeline/jobs/submit.ts";
import { defineTask } from "../lib/pipeline/task.ts";

const ObjectCreated = z.object({
  detail: z.object({ object: z.object({ key: z.string(), "version-id": z._default(z.string(), "null") }) }),
});

export const task = defineTask(ObjectCreated, async (lake, { detail: { object } }) => ({
  run: await onUpload(lake, object.key, object["version-id"]),
}));
