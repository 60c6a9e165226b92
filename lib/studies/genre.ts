import * as z from "zod";
import { sampleRows } from "../ml/evaluation/splits.ts";
import { type Learner, memberOf, rowsWhere } from "../ml/learner.ts";
import { blendLearner } from "../ml/text/blend.ts";
import { type Feature, fixed, WORD_BUCKETS } from "../ml/text/encodings.ts";
import { streamedLearner } from "../ml/text/streamed.ts";
import { isStreamed, MODEL_SETTING } from "./predictive/by-size.ts";
import { type Candidate, candidate, majority, only, original } from "./predictive/candidates.ts";
import { classFinding, defineStudy } from "./predictive/define.ts";
import type { SettingsOf } from "./predictive/description.ts";
import { CLASS_RULES, type LabelledSongs, labelledSongs } from "./predictive/labels.ts";
import { ARTIST, ERA, lyricFamilies, SENTIMENT, SONGS, style } from "./predictive/songs.ts";
import { wholeNumber } from "./settings.ts";

const ORIGINAL_BUCKETS = 4096;
const ORIGINAL_SAMPLE_SHARE = 0.1;
/** A tenth of a small corpus would make a straw man of the original. */
const ORIGINAL_FEWEST_ROWS = 10_000;

const flag = z.stringbool({ error: "expected true or false" }).default(false);

const settings = {
  target: z
    .string()
    .trim()
    .toLowerCase()
    .default("")
    .describe("One genre to tell from all the rest, as the original did with rap. By default, every genre."),
  model: MODEL_SETTING,
  buckets: wholeNumber(2 ** 8, 2 ** 22)
    .refine((count) => Number.isInteger(Math.log2(count)), { error: "expected a power of two, such as 4096" })
    .default(WORD_BUCKETS)
    .describe("How many buckets words are hashed into: a power of two, 262144 by default."),
  yearBucket: flag.describe("true adds the song's era as a feature."),
  artist: flag.describe("true adds the artist as a feature, which helps only with artists seen in training."),
  minSongs: wholeNumber(2, 1_000_000)
    .default(CLASS_RULES.minSongs)
    .describe("A genre with fewer songs is left out; 5 by default."),
  maxGenres: wholeNumber(2, 500)
    .default(CLASS_RULES.maxClasses)
    .describe("Only so many of the commonest genres are kept; 100 by default."),
};

export const study = defineStudy({
  name: "genre",
  description: "Tells a song's genre from its lyrics.",
  revision: 1,
  from: SONGS,
  settings,
  select: (data, { target, minSongs, maxGenres }) =>
    labelledSongs(data, "genre", { target, minSongs, maxClasses: maxGenres }),
  tasks(settings, songs) {
    const artist = settings.artist ? [fixed(ARTIST)] : [];
    const context = [...(settings.yearBucket ? [fixed(ERA)] : []), ...artist];
    const candidates = [majority, original("original", only(published(artist))), bySize(songs, context, settings)];
    return [{ name: settings.target || "genre", candidates }];
  },
  actual:
    ({ target }) =>
    ({ genre }) => ({ label: typeof genre !== "string" ? null : target && genre !== target ? `not ${target}` : genre }),
  facts: ({ leftOut }, [outcome]) => ({
    heldOutSongs: outcome?.heldOut ?? 0,
    rowsWithoutGenreOrSong: leftOut.unusable,
    copiesLeftOut: leftOut.copies,
    songsOfRareGenres: leftOut.ofRareClasses,
  }),
  report: {
    question: "Can the lyrics tell the genre?",
    needs: "songs of at least two genres with different lyrics, by several artists",
    finding: classFinding("genres"),
  },
});

function bySize(
  { words, labels = [] }: LabelledSongs,
  context: Feature[],
  { model, buckets }: SettingsOf<typeof settings>,
): Candidate {
  if (isStreamed(model, { words, outputs: labels.length }, { study: "genre", what: `${labels.length} genres` })) {
    return candidate(
      "streamed",
      only(streamedLearner("lyrics", { buckets, numbers: context, beside: { style: [style] } })),
    );
  }
  return candidate("blend", only(blendLearner({ ...lyricFamilies(buckets), style: [style], context })));
}

/** The published method: few buckets, sentiment and the year bucket, on a tenth of the songs. */
function published(artist: Feature[]): Learner {
  const { needs, fit } = streamedLearner("lyrics", {
    buckets: ORIGINAL_BUCKETS,
    numbers: [fixed(SENTIMENT), fixed(ERA), ...artist],
  });
  return {
    needs,
    fit(examples, rows, random) {
      const size = Math.max(ORIGINAL_FEWEST_ROWS, Math.round(ORIGINAL_SAMPLE_SHARE * rows.length));
      return fit(examples, sampleRows(rowsWhere(examples.sample, memberOf(rows)), size, random), random);
    },
  };
}
