import * as z from "zod";
import { songs } from "../../datasets/songs.ts";
import type { Pass } from "../pass.ts";
import type { Study } from "../study.ts";
import { WordCounter } from "./count-words.ts";
import { inSegments, songPart } from "./parts.ts";
import { Segment, type SegmentRecord } from "./segment.ts";
import { writeCounts } from "./write-counts.ts";
import { writeSegment } from "./write-segment.ts";

const pass: Pass<SegmentRecord[]> = {
  table: songs,

  open:
    async () =>
    async ({ data }, output) => {
      const files = await data.files(songs);
      const records: SegmentRecord[] = [];
      for (const parts of inSegments(
        files.map(({ source, key, file }) => songPart(source, key, file.size, async () => file)),
      )) {
        const { bytes, rows } = await writeSegment(parts);
        const file = `segment-${records.length}.bin`;
        await output.put(file, bytes);
        records.push({ file, parts: parts.map(({ id }, at) => ({ id, rows: rows[at] })) });
      }
      return records;
    },

  async gather(_model, slices, output) {
    const counter = new WordCounter();
    for (const slice of slices) {
      for (const { file } of slice.summary) await counter.add(await Segment.open(await slice.open(file)));
    }
    const vocabulary = await writeCounts(counter, output);
    return { rows: counter.cohorts.reduce((sum, cohort) => sum + cohort.songs, 0), facts: { vocabulary } };
  },
};

export const study: Study = {
  name: "words",
  description: "Where each word is sung, for search, trend and distinctive, and how many songs have it.",
  revision: 1,
  inputs: ["songs"],
  settings: z.object({}),
  train: async () => ({ rows: 0, models: [] }),
  pass,
  refit: () => "never",
  insteadOfPredict: "To look for words, use: songlake search PHRASE",
};
