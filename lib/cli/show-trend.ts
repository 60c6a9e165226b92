import type { TrendPoint } from "../api/types.ts";
import { count } from "../figures.ts";
import { alignColumns } from "./formats/table.ts";

const BAR_WIDTH = 30;
const EIGHTHS = ["", ..."▏▎▍▌▋▊▉"];
/** A group of fewer songs may have any share by chance, and does not set the scale. */
const FEW_SONGS = 20;

/** For each term a table with a bar for each group. The bars of all terms have one scale. */
export function trendText(points: readonly TrendPoint[], by: string): string {
  const highestOf = (some: readonly TrendPoint[]): number => some.reduce((most, { share }) => Math.max(most, share), 0);
  const scale = highestOf(points.filter(({ of }) => of >= FEW_SONGS)) || highestOf(points) || 1;
  const tables = [...new Set(points.map(({ term }) => term))].map((term) => {
    const rows = points
      .filter((point) => point.term === term)
      .map(({ group, songs, of, share, low, high }) => [
        String(group),
        count(songs),
        count(of),
        percent(share),
        `${percent(low)} to ${percent(high)}`,
        bar(share / scale, of < FEW_SONGS),
      ]);
    return `${JSON.stringify(term)}\n${alignColumns([by, "songs", "of", "%", "95% interval", ""], rows)}`;
  });
  const note = points.some(({ songs, of }) => songs > 0 && of < FEW_SONGS) ? [`░ Fewer than ${FEW_SONGS} songs.`] : [];
  return [...tables, ...note].join("\n\n");
}

/** A share that is not 0 never looks like it. */
function percent(share: number): string {
  const digits = share === 0 ? 1 : Math.max(1, -Math.floor(Math.log10(100 * share)));
  return (100 * share).toFixed(digits);
}

function bar(fraction: number, isUncertain: boolean): string {
  const eighths = Math.ceil(8 * BAR_WIDTH * Math.min(1, fraction));
  return isUncertain ? "░".repeat(Math.ceil(eighths / 8)) : "█".repeat(eighths >> 3) + EIGHTHS[eighths % 8];
}
