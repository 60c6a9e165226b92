import type { Content } from "../../report/html.ts";
import type { Page, Visit } from "../visit.ts";
import { artistHits, artistPage, artistSongs, artistWords } from "./artist.ts";
import { mapPage, mapPart } from "./map.ts";
import { cellPage, cellSongs, modelsPage } from "./models.ts";
import { overviewPage, runsPart } from "./overview.ts";
import { lyricsMatches, nameMatches, searchPage } from "./search.ts";
import { songLinks, songNeighbours, songPage } from "./song.ts";
import { rejectsPart, sourcePage } from "./source.ts";
import { resultPart, sqlPage } from "./sql.ts";
import { trackPage, trackPart } from "./track.ts";
import { trendPart, trendsPage } from "./trends.ts";

export const PAGES: Record<string, (visit: Visit) => Promise<Page>> = {
  "/": overviewPage,
  "/source": sourcePage,
  "/search": searchPage,
  "/song": songPage,
  "/track": trackPage,
  "/artist": artistPage,
  "/trends": trendsPage,
  "/map": mapPage,
  "/models": modelsPage,
  "/cell": cellPage,
  "/sql": sqlPage,
};

/** What pages fetch with `later`. */
export const PARTS: Record<string, (visit: Visit) => Promise<Content>> = {
  runs: runsPart,
  rejects: rejectsPart,
  lyrics: lyricsMatches,
  names: nameMatches,
  links: songLinks,
  neighbours: songNeighbours,
  track: trackPart,
  songs: artistSongs,
  hits: artistHits,
  words: artistWords,
  trend: trendPart,
  map: mapPart,
  cell: cellSongs,
  result: resultPart,
};
