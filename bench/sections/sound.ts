import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { Random } from "../../lib/ml/random.ts";
import { type Bench, type Section, SONGLAKE } from "../bench.ts";
import { count, seconds, size, table } from "../markdown.ts";
import { measure, medianOf } from "../measure.ts";

const TRACK_COUNTS = [10_000, 250_000, 1_000_000];
const TRACKS_PER_ARTIST = 20;
const SHARES = ["danceability", "energy", "valence", "acousticness", "instrumentalness", "speechiness", "liveness"];

function* linesOf(tracks: number): Generator<string> {
  const random = new Random(1);
  yield `track_id,title,artist,${SHARES},loudness,tempo\n`;
  for (let first = 0; first < tracks; first += TRACKS_PER_ARTIST) {
    const lines = Array.from({ length: TRACKS_PER_ARTIST }, (_, at) => {
      const names = [String(first + at).padStart(22, "t"), `Track ${first + at}`, `Artist ${first}`];
      const shares = SHARES.map(() => random.next().toFixed(3));
      return `${names},${shares},${(-20 * random.next()).toFixed(3)},${(60 + 120 * random.next()).toFixed(3)}\n`;
    });
    yield lines.join("");
  }
}

export const sound: Section = {
  title: "Tracks by sound",
  async run(bench: Bench): Promise<string> {
    const rows: string[][] = [];
    for (const tracks of TRACK_COUNTS) {
      const lookUp = await bench.inFolder(async (folder) => {
        const [file, lake] = [join(folder, "tracks.csv"), join(folder, "lake")];
        await writeFile(file, linesOf(tracks));
        await measure([...SONGLAKE, "run", file, "--studies", "none", "--lake", lake]);
        const command = [...SONGLAKE, "similar", "Track 100", "--by", "sound", "--lake", lake];
        return medianOf(bench.options.repeats, () => measure(command));
      });
      rows.push([count(tracks), seconds(lookUp.seconds), size(lookUp.peakBytes)]);
    }
    return table(["Tracks", "Whole command", "Peak memory"], rows);
  },
};
