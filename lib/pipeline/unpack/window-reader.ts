import { Readable } from "node:stream";
import { RandomAccessReader } from "yauzl";
import { asBuffer, type ByteSource, blocksOf, type Chunks } from "../../bytes.ts";
import { InputError } from "../../errors.ts";
import { damaged } from "./decode.ts";

const WINDOW_BYTES = 256 * 1024;

/** yauzl reads the directory a few bytes at a time, and each read of S3 would be a request. */
export class WindowReader extends RandomAccessReader {
  private window: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() };
  private readFailed = false;

  constructor(private readonly file: ByteSource) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.slice(start, end));
  }

  /** The files of a lyrics collection are small, and many lie in one window. */
  blocks(start: number, end: number): Chunks {
    return end - start < WINDOW_BYTES ? this.slice(start, end) : blocksOf(this.file, { start, end });
  }

  /** Whatever yauzl throws is the archive's fault, unless the store failed, which another try may mend. */
  async guard<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw this.readFailed || error instanceof InputError ? error : damaged("zip", error);
    }
  }

  private async *slice(start: number, end: number): AsyncGenerator<Buffer> {
    if (start >= this.file.size) return;
    if (start < this.window.start || end > this.window.start + this.window.bytes.length) {
      const bytes = await this.file.read(start, Math.max(end, start + WINDOW_BYTES)).catch((error) => {
        this.readFailed = true;
        throw error;
      });
      this.window = { start, bytes };
    }
    yield asBuffer(this.window.bytes).subarray(start - this.window.start, end - this.window.start);
  }
}
