import { isUtf8 } from "node:buffer";
import { type Chunks, chunksOf, firstBytes } from "../../bytes.ts";
import { repairToUtf8 } from "../../csv/windows-1252.ts";
import { InputError } from "../../errors.ts";
import { listed, plural } from "../../figures.ts";
import { NAME_LENGTH, shorten } from "../../text/shorten.ts";
import { type Converted, csvLine, inBlocks } from "../converted.ts";
import { type EncodingHints, findLegacyEncoding, toUtf8 } from "../encodings/index.ts";
import type { Encoding } from "../encodings/names.ts";
import { hasTimeStamps, readLrc } from "./lrc.ts";
import { type Credits, creditsInPath } from "./naming.ts";

export interface LyricsFile {
  path: string;
  /** The path as an archive has it, where that is not UTF-8. */
  rawPath?: Buffer;
  /** Its text, out of gzip and UTF-16. */
  open(): Chunks;
}

/** A longer file is no song. */
export const MAX_LYRICS_BYTES = 1024 * 1024;

const CREDITS = ["title", "artist", "album", "genre"] as const;
const ORIGINS = { tags: ".lrc tags", inName: "file names", inFolders: "folder names" };

/** A song for each file, as one CSV file. A file that cannot be read has no lyrics, and so its row is rejected. */
export async function convertLyrics(given: LyricsFile[], encoding: Encoding | undefined): Promise<Converted> {
  const files = await withReadablePaths(given, encoding);
  const warnings: string[] = [];
  const top = commonFolder(files);

  async function* lines(): AsyncGenerator<string[]> {
    const decoder = new LyricsDecoder(encoding);
    const guesses = new Map<string, { songs: number; example: string }>();
    const unread: { path: string; error: InputError }[] = [];
    yield [csvLine([...CREDITS, "lyrics", "file"])];
    for (const file of files) {
      const path = file.path.slice(top.length);
      const text = await decoder.textOf(file).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        unread.push({ path, error });
        return "";
      });
      const { lyrics, tags } = /\.lrc$/i.test(path) || hasTimeStamps(text) ? readLrc(text) : { lyrics: text, tags: {} };
      const found: Record<keyof typeof ORIGINS, Credits> = { tags, ...creditsInPath(path) };
      const credits = CREDITS.map((credit) => {
        const origin = (["tags", "inName", "inFolders"] as const).find((origin) => found[origin][credit]);
        if (!origin) return "";
        const guess = `${credit} from ${ORIGINS[origin]}`;
        const { songs = 0, example = JSON.stringify(found[origin][credit]) } = guesses.get(guess) ?? {};
        guesses.set(guess, { songs: songs + 1, example });
        return found[origin][credit] ?? "";
      });
      yield [csvLine([...credits, lyrics, path])];
    }
    const cause =
      unread.length > 0
        ? `${files.length > 1 ? `${shorten(unread[0].path, NAME_LENGTH)}: ` : ""}${unread[0].error.message}`
        : "";
    if (unread.length * 2 > files.length) throw new InputError(cause);
    const said = [...guesses].map(
      ([guess, { songs, example }]) => `${guess} (${plural(songs, "song")}, such as ${shorten(example, NAME_LENGTH)})`,
    );
    warnings.length = 0;
    warnings.push(`Each file was read as one song, with its ${said.join(", ")}.`, ...decoder.warnings());
    if (cause)
      warnings.push(
        `${plural(unread.length, "file")} could not be read: ${listed(unread.map(({ path }) => path))}. ${cause}`,
      );
  }

  return { open: () => inBlocks(lines()), warnings };
}

/** Windows packs names in the code page of its language. They become titles, so they are told together. */
async function withReadablePaths(files: LyricsFile[], encoding: Encoding | undefined): Promise<LyricsFile[]> {
  const raw = Buffer.concat(files.flatMap(({ rawPath }) => (rawPath ? [rawPath, Buffer.from("\n")] : [])));
  const find = (hints: EncodingHints): ReturnType<typeof findLegacyEncoding> =>
    findLegacyEncoding(chunksOf(raw), hints);
  // The user's word is about the texts, and Russian Windows has one code page for those and another for names.
  const legacy = await find({}).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    if (encoding) return find({ encoding });
    throw new InputError(`in the names of its files, ${error.message}`);
  });
  if (typeof legacy === "string") return files;
  const paths = (await firstBytes(toUtf8(chunksOf(raw), legacy), Infinity)).toString().split("\n").reverse();
  return files.map((file) => (file.rawPath ? { ...file, path: paths.pop() ?? file.path } : file));
}

/** The collection's own folder is named as its owner pleases, and so tells nothing. */
function commonFolder(files: LyricsFile[]): string {
  const folder = files[0].path.slice(0, files[0].path.indexOf("/") + 1);
  return files.every(({ path }) => path.startsWith(folder)) ? folder : "";
}

/** Reads each file in its own encoding. */
class LyricsDecoder {
  private readonly guessed = new Map<Encoding, number>();

  constructor(private readonly encoding: Encoding | undefined) {}

  async textOf(file: LyricsFile): Promise<string> {
    const bytes = await firstBytes(file.open(), MAX_LYRICS_BYTES + 1);
    if (bytes.length > MAX_LYRICS_BYTES)
      throw new InputError(`it is longer than the limit of ${MAX_LYRICS_BYTES / 2 ** 20} MiB for one song.`);
    const text = (isUtf8(bytes) ? bytes : await this.asUtf8(bytes)).toString();
    return text.replace(/^(?:\ufeff|ï»¿)+/, "").replace(/\r\r\n|\r\n?/g, "\n");
  }

  warnings(): string[] {
    const counts = [...this.guessed].map(([encoding, files]) => `${plural(files, "file")} as ${encoding}`);
    if (counts.length === 0) return [];
    return [`What is not UTF-8 was read by its letters: ${counts.join(", ")}. If that is wrong, give --encoding.`];
  }

  private async asUtf8(bytes: Buffer): Promise<Buffer> {
    const legacy = await findLegacyEncoding(chunksOf(bytes), {
      encoding: this.encoding,
      likely: new Set(this.guessed.keys()),
    });
    const isMended = typeof legacy === "string";
    const utf8 = isMended ? repairToUtf8(bytes) : await firstBytes(toUtf8(chunksOf(bytes), legacy), Infinity);
    const used = isMended ? "windows-1252" : legacy.encoding;
    if (!this.encoding) this.guessed.set(used, (this.guessed.get(used) ?? 0) + 1);
    return utf8;
  }
}
