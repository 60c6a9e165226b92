import type { Body, ByteSource } from "../../bytes.ts";
import type { Lake } from "../../lake/lake.ts";
import type { Landing } from "../../lake/landing.ts";
import type { ObjectStore } from "../../lake/objects.ts";

/** What some tasks used, in the units that AWS bills. */
export interface Usage {
  tasks: number;
  /** Summed over the tasks, each of which keeps about one core busy. */
  seconds: number;
  reads: number;
  /** Listings count as writes, since S3 prices them alike. */
  writes: number;
  /** The requests that began while no other was under way, and so cost a round trip. Absent in an earlier release's record. */
  waits?: number;
  bytesRead: number;
  bytesWritten: number;
  queries: number;
}

export function sumUsage(usages: readonly (Usage | undefined)[]): Required<Usage> {
  const sum = { tasks: 0, seconds: 0, reads: 0, writes: 0, waits: 0, bytesRead: 0, bytesWritten: 0, queries: 0 };
  for (const usage of usages) {
    for (const unit of Object.keys(sum) as (keyof Usage)[]) sum[unit] += usage?.[unit] ?? 0;
  }
  return sum;
}

/** Runs one task on a view of the lake that counts its requests. */
export async function metered<T>(lake: Lake, work: (lake: Lake) => Promise<T>): Promise<{ result: T; usage: Usage }> {
  const usage = { ...sumUsage([]), tasks: 1 };
  const meter = new Meter(usage);
  const start = performance.now();
  const result = await work({
    ...lake,
    landing: meter.landing(lake.landing),
    buckets: {
      cleaned: meter.store(lake.buckets.cleaned),
      trusted: meter.store(lake.buckets.trusted),
      models: meter.store(lake.buckets.models),
    },
    sql: {
      query(...args) {
        usage.queries++;
        return lake.sql.query(...args);
      },
    },
  });
  usage.seconds = (performance.now() - start) / 1000;
  return { result, usage };
}

class Meter {
  private underWay = 0;

  constructor(private readonly usage: Required<Usage>) {}

  landing(landing: Landing): Landing {
    return {
      put: (...args) => this.write(landing.put(...args)),
      head: (key, version) => this.read(landing.head(key, version)),
      open: (upload) => this.source(landing.open(upload)),
      keys: () => this.write(landing.keys()),
      versions: (key) => this.write(landing.versions(key)),
      delete: (key, version) => landing.delete(key, version),
    };
  }

  store(store: ObjectStore): ObjectStore {
    return {
      get: (key) => this.read(store.get(key)),
      getTagged: (key) => this.read(store.getTagged(key)),
      open: (key) => this.read(store.open(key)).then((source) => source && this.source(source)),
      put: (key, body) => this.write(store.put(key, this.body(body))),
      create: (key, bytes) => this.write(store.create(key, this.bytes(bytes))),
      replace: (key, bytes, etag) => this.write(store.replace(key, this.bytes(bytes), etag)),
      list: (prefix) => this.write(store.list(prefix)),
      sizes: (prefix) => this.write(store.sizes(prefix)),
      folders: (prefix) => this.write(store.folders(prefix)),
      delete: (key) => store.delete(key),
      deleteFolder: (prefix) => this.write(store.deleteFolder(prefix)),
    };
  }

  private source(source: ByteSource): ByteSource {
    return { size: source.size, read: (...args) => this.read(source.read(...args)) };
  }

  private async read<T>(request: Promise<T>): Promise<T> {
    this.usage.reads++;
    const answer = await this.awaited(request);
    if (answer instanceof Uint8Array) this.usage.bytesRead += answer.length;
    return answer;
  }

  private write<T>(request: Promise<T>): Promise<T> {
    this.usage.writes++;
    return this.awaited(request);
  }

  private async awaited<T>(request: Promise<T>): Promise<T> {
    if (this.underWay++ === 0) this.usage.waits++;
    try {
      return await request;
    } finally {
      this.underWay--;
    }
  }

  private bytes(bytes: Uint8Array): Uint8Array {
    this.usage.bytesWritten += bytes.length;
    return bytes;
  }

  private body(body: Body): Body {
    return body instanceof Uint8Array ? this.bytes(body) : this.chunks(body);
  }

  private async *chunks(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) yield this.bytes(chunk);
  }
}
