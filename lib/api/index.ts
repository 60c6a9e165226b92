import { createClient } from "./client.ts";
import { connect } from "./location.ts";
import type { LakeClient, LakeLocation } from "./types.ts";

export { AbortError, ConnectionError, InputError, RunError, TrainingError, UsageError } from "./errors.ts";
export type * from "./types.ts";

/** Opens a lake in a folder, or a deployed one. */
export async function openLake(location: LakeLocation): Promise<LakeClient> {
  return createClient(await connect(location));
}
