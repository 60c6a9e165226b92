import { InputError } from "../errors.ts";
import { LakeData } from "../lake/lake-data.ts";
import { digest, type PublishedSource, readManifest } from "../lake/manifest.ts";
import { nearestBySound, type SoundQuery } from "../studies/similar/sound.ts";
import type { Call } from "./calls.ts";
import type { Neighbour } from "./types.ts";

export async function similarBySound(call: Call, query: Omit<SoundQuery, "signal">): Promise<Neighbour[]> {
  const { found, neighbours, lacking } = await withTracks(call, (data) =>
    nearestBySound(data, { ...query, signal: call.signal }),
  );
  call.emit({ type: "found", ...found });
  if (lacking.length > 0)
    call.warn(`The track has no ${lacking.join(", ")}, so it is compared by its other audio features.`);
  if (neighbours.length === 0) call.warn("No other track in the lake has these audio features.");
  return neighbours;
}

/** A run that publishes meanwhile may delete the files that are being read. The work then starts again on the new ones. */
async function withTracks<Result>({ lake, signal }: Call, work: (data: LakeData) => Promise<Result>): Promise<Result> {
  const current = async (): Promise<PublishedSource[]> =>
    (await readManifest(lake.buckets)).sources.filter(({ kind }) => kind === "tracks");
  for (;;) {
    const sources = await current();
    if (sources.length === 0) {
      throw new InputError(
        "The lake has no tracks. Load a file of them with audio features, such as an Exportify playlist.",
      );
    }
    try {
      return await work(new LakeData(lake.buckets, { sources }));
    } catch (error) {
      if (signal.aborted || digest(await current()) === digest(sources)) throw error;
    }
  }
}
