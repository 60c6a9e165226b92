import { type RunOptions, toMetadata } from "../../lib/pipeline/options.ts";
import { openText } from "../../lib/pipeline/scratch.ts";
import { unpack } from "../../lib/pipeline/unpack/step.ts";
import { landed } from "./ingest.ts";

/** What Unpack makes of an upload called "x": each source's text or error, and all the warnings. */
export async function unpacked(content: string | Uint8Array, options: RunOptions = {}) {
  const { lake, upload } = landed(content, "x");
  const members = await unpack(lake, "job", { ...upload, metadata: toMetadata(options) });
  const texts: Record<string, string> = {};
  for (const member of members) {
    const text = "text" in member ? await openText(lake, upload, member.text) : undefined;
    texts[member.source] = text ? Buffer.from(await text.read(0, text.size)).toString() : member.error;
  }
  return { texts, warnings: members.flatMap(({ warnings }) => warnings ?? []) };
}
