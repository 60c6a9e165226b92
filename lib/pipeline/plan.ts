import type { ByteSource } from "../bytes.ts";
import { feedFromRange } from "../csv/blocks.ts";
import { type Cuts, cutIntoRanges } from "../csv/boundaries.ts";
import type { Kind } from "../datasets/index.ts";
import { type Layout, surveyFile } from "../datasets/layout.ts";
import { blaming } from "./blame.ts";
import type { RunOptions } from "./options.ts";
import { DEFAULT_RANGE_BYTES } from "./resources.ts";

export interface FilePlan extends Cuts {
  kind: Kind;
  layout: Layout;
  warnings: string[];
}

/** Tells a file's kind and form from its start, and cuts it into ranges from small reads near each cut. */
export function planFile(
  text: ByteSource,
  { source, options, maxRanges }: { source: string; options: RunOptions; maxRanges: number },
): Promise<FilePlan> {
  return blaming(source, async () => {
    const { kind, layout, start, warnings } = await surveyFile(
      (from, blockBytes) => feedFromRange(text, from, text.size, blockBytes),
      options,
    );
    const wanted = Math.ceil((text.size - start) / (options.rangeBytes ?? DEFAULT_RANGE_BYTES));
    const cuts = await cutIntoRanges(text, layout.dialect, start, Math.max(1, Math.min(wanted, maxRanges)));
    return { kind, layout, warnings, ...cuts };
  });
}
