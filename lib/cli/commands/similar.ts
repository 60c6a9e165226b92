import type { Progress, SimilarOptions, SimilarTo } from "../../api/types.ts";
import { UsageError } from "../../errors.ts";
import { quotedSong } from "../../text/shorten.ts";
import { alignColumns } from "../formats/table.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson, warn } from "../terminal.ts";

interface Flags extends SimilarOptions {
  artist?: string;
  text?: string;
}

export async function similar({ lake, json }: Session, title: string | undefined, flags: Flags): Promise<void> {
  function show(event: Progress): void {
    if (event.type === "found") (json ? warn : print)(`Nearest to ${quotedSong(event)}:`);
    else onProgress(event);
  }
  const neighbours = await lake.similar(songOf(title, flags), { by: flags.by, top: flags.top, onProgress: show });
  if (json) printJson(neighbours);
  else if (neighbours.length > 0) {
    const rows = neighbours.map((song) => [
      song.score.toFixed(3),
      song.title ?? `(no title; song_id ${song.song_id})`,
      song.artist ?? "",
    ]);
    print(alignColumns(["score", "title", "artist"], rows));
  }
}

function songOf(title: string | undefined, { artist, text }: Flags): SimilarTo {
  if (text !== undefined && title === undefined) return { text };
  if (text === undefined && title?.trim()) return { title, artist };
  throw new UsageError(
    'Give either a title or lyrics, as in: similar "Dancing Queen", or similar --text "you can dance"',
  );
}
