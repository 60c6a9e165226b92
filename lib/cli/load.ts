import { messageOf } from "../errors.ts";
import type { Upload } from "../lake/landing.ts";
import type { Job } from "../pipeline/jobs/job.ts";
import { submitUpload } from "../pipeline/jobs/submit.ts";
import { type RunOptions, toMetadata } from "../pipeline/options.ts";
import { byteSize } from "./figures.ts";
import { follow } from "./follow.ts";
import type { Incoming } from "./inputs.ts";
import type { Session } from "./session.ts";
import { showProgress } from "./terminal.ts";

export interface Loaded {
  jobs: Job[];
  /** Why the inputs after these jobs' were not landed. */
  error?: Error;
}

/** Lands the inputs, starts their jobs together so that one training covers them all, and follows them to their end. */
export async function load(
  session: Session,
  inputs: (() => Promise<Incoming>)[],
  options: RunOptions,
): Promise<Loaded> {
  const uploads: Upload[] = [];
  let error: Error | undefined;
  try {
    for (const open of inputs) uploads.push(await land(session, await open(), options));
  } catch (cause) {
    if (uploads.length === 0) throw cause;
    error = cause as Error;
  }
  // A deployed lake's trigger may be minutes away. It gives the job the same name, so only one of the two starts it.
  const jobs = await Promise.all(uploads.map((upload) => submitUpload(session.lake, upload)));
  return { jobs: await follow(session, jobs), error };
}

async function land(
  { lake, prepareFor }: Session,
  { name, size, body }: Incoming,
  options: RunOptions,
): Promise<Upload> {
  if (size) prepareFor?.(size);
  async function* withProgress(): AsyncGenerator<Uint8Array> {
    let landed = 0;
    let shownAt = 0;
    for await (const chunk of body) {
      landed += chunk.length;
      if (performance.now() - shownAt > 100) {
        shownAt = performance.now();
        showProgress(`Landing ${name}: ${byteSize(landed)}`, size ? landed / size : undefined);
      }
      yield chunk;
    }
  }
  try {
    return await lake.landing.put(name, withProgress(), toMetadata(options), size);
  } catch (cause) {
    if (cause instanceof Error && "syscall" in cause)
      throw new Error(`${name}: it was not landed. ${messageOf(cause)}`, { cause });
    throw cause;
  }
}
