import * as z from "zod";
import { sourceOf } from "../../bytes.ts";
import type { Study, StudyContext, StudyResult } from "../study.ts";
import { WordCounter } from "./count-words.ts";
import { inSegments, songPartsOf } from "./parts.ts";
import { Segment, type SegmentRecord } from "./segment.ts";
import { writeCounts } from "./write-counts.ts";
import { writeSegment } from "./write-segment.ts";

export const study: Study = {
  name: "words",
  description: "Where each word is sung, for search, trend and distinctive, and how many songs have it.",
  revision: 1,
  inputs: ["songs"],
  settings: z.object({}),
  train,
  insteadOfPredict: "To look for words, use: songlake search PHRASE",
};

async function train({ lake, data, output }: StudyContext): Promise<StudyResult> {
  const records: SegmentRecord[] = [];
  const counter = new WordCounter();
  for (const parts of inSegments(await songPartsOf(lake.buckets, data.sources))) {
    const { bytes, rows } = await writeSegment(parts);
    const file = `segment-${records.length}.bin`;
    await output.put(file, bytes);
    records.push({ file, parts: parts.map(({ id }, at) => ({ id, rows: rows[at] })) });
    await counter.add(await Segment.open(sourceOf(bytes)));
  }
  await output.put("segments.json", Buffer.from(JSON.stringify(records)));
  const vocabulary = await writeCounts(counter, output);
  return { rows: counter.cohorts.reduce((sum, cohort) => sum + cohort.songs, 0), models: [], facts: { vocabulary } };
}
