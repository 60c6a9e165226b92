import { songFeatures } from "../../datasets/song-features.ts";
import { songs } from "../../datasets/songs.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import type { PublishedSource } from "../../lake/manifest.ts";
import type { Rows } from "../../ml/learner.ts";
import { inParallel, type ParallelWork } from "../../ml/parallel.ts";
import { MinHashIndex, SIGNATURE_CELLS } from "../../ml/search/min-hash.ts";
import { shinglesOf } from "../../text/shingles.ts";

/** Hardly any text with `LEAST_SHINGLES` fills fewer bins of its signature. */
const LEAST_BINS = 12;
const PIECE_ROWS = 100_000;

/** The row and the lead artist of each song that has a signature. */
interface Signed {
  rows: Rows;
  artists: Int32Array;
}

type Sources = readonly PublishedSource[];

/** Adds every song to the index. Without an artist, a cover cannot be told from a copy, so such a song is left out. */
export async function indexSongs(data: LakeData, index: MinHashIndex): Promise<Signed> {
  const work = signatureWork(() => data);
  const pieces = await inParallel(work, data.sources, Math.ceil(data.count(songs) / PIECE_ROWS));
  const count = pieces.reduce((sum, { rows }) => sum + rows.length, 0);
  const signed = { rows: new Uint32Array(count), artists: new Int32Array(count) };
  for (let piece = pieces.shift(); piece; piece = pieces.shift()) {
    signed.rows.set(piece.rows, index.length);
    signed.artists.set(piece.artists, index.length);
    index.addSignatures(piece.signatures);
  }
  return signed;
}

export function signatureWork(
  dataOf: (sources: Sources) => LakeData,
): ParallelWork<Sources, Signed & { signatures: Uint32Array }> {
  return {
    name: "signatures",
    prepare(sources) {
      const data = dataOf(sources);
      return async (piece) => {
        const start = piece * PIECE_ROWS;
        const rows = new Uint32Array(Math.min(PIECE_ROWS, data.count(songs) - start)).map((_, at) => start + at);
        const artists = new Int32Array(rows.length);
        let count = 0;
        await data.scan({ table: songFeatures, columns: ["is_song", "artist_key"], rows: rows.slice() }, (song, at) => {
          if (song.is_song === false || song.artist_key === null) return;
          rows[count] = start + at;
          artists[count++] = Number(BigInt.asIntN(32, song.artist_key));
        });
        const wanted = rows.slice(0, count);
        const signatures = new Uint32Array(count * SIGNATURE_CELLS);
        const index = new MinHashIndex(signatures);
        await data.scan({ table: songs, columns: ["lyrics"], rows: wanted }, ({ lyrics }, at) => {
          if (!lyrics || !index.add(shinglesOf(lyrics), LEAST_BINS)) return;
          rows[index.length - 1] = wanted[at];
          artists[index.length - 1] = artists[at];
        });
        return {
          rows: rows.subarray(0, index.length),
          artists: artists.subarray(0, index.length),
          signatures: signatures.subarray(0, index.length * SIGNATURE_CELLS),
        };
      };
    },
  };
}
