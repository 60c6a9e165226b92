import { DamageError } from "../errors.ts";
import { readDisposable, readDocument, updateDocument } from "./documents.ts";
import type { ObjectStore } from "./objects.ts";

interface Stamped {
  /** Rises with every write, so that the copy never goes back. */
  writtenAt?: number;
}

interface Description<T> {
  key: string;
  /** The document of a new lake. */
  empty(): T;
  /** Whether the store holds something that only this document could have published. */
  wasInUse(store: ObjectStore): Promise<boolean>;
}

/**
 * A document that says what the lake holds. Taking a lost one for an empty one would have everything swept away, so
 * its loss is an error. Each write is followed by a copy, which only `recover` reads.
 */
export class MirroredDocument<T extends object> {
  readonly key: string;
  readonly copyKey: string;

  constructor(private readonly description: Description<T>) {
    this.key = description.key;
    this.copyKey = this.key.replace(/\.json$/, ".copy.json");
  }

  async read(store: ObjectStore): Promise<T> {
    return (await readDocument<T>(store, this.key)) ?? this.whenAbsent(store);
  }

  /** `change` is as for `updateDocument`. Returns the document as it then stands. */
  async update(store: ObjectStore, change: (current: T) => T | undefined | Promise<T | undefined>): Promise<T> {
    const standing = await updateDocument<T & Stamped>(store, this.key, async (stored) => {
      const current: T & Stamped = stored ?? (await this.whenAbsent(store));
      const writtenAt = Math.max(Date.now(), (current.writtenAt ?? 0) + 1);
      const next = await change(current);
      return next && { ...next, writtenAt };
    });
    if (standing) await this.copy(store, standing);
    return standing ?? this.description.empty();
  }

  /** Whether the copy is missing or damaged. A document from before copies were kept needs none. */
  async lacksCopy(store: ObjectStore): Promise<boolean> {
    const { writtenAt } = (await this.read(store)) as Stamped;
    return writtenAt !== undefined && !(await readDisposable(store, this.copyKey));
  }

  /**
   * Puts back a document that is missing or damaged, and says whether it had to. `remake` is given the copy, if that
   * is whole, and returns undefined for a lake that never had the document.
   */
  async recover(store: ObjectStore, remake: (copy: T | undefined) => Promise<T | undefined>): Promise<boolean> {
    let recovered = false;
    const standing = await updateDocument<T & Stamped>(
      store,
      this.key,
      async (current) => {
        const remade = current ? undefined : await remake(await readDisposable<T>(store, this.copyKey));
        const next = remade ?? (!current && (await store.open(this.key)) ? this.description.empty() : undefined);
        recovered = next !== undefined;
        return next && { ...next, writtenAt: Date.now() };
      },
      { overDamage: true },
    );
    if (standing) await this.copy(store, standing);
    return recovered;
  }

  private async copy(store: ObjectStore, document: T & Stamped): Promise<void> {
    const isNewer = (copy: Stamped | undefined): boolean => !copy || (copy.writtenAt ?? 0) < (document.writtenAt ?? 0);
    await updateDocument<T & Stamped>(store, this.copyKey, (copy) => (isNewer(copy) ? document : undefined), {
      overDamage: true,
    });
  }

  private async whenAbsent(store: ObjectStore): Promise<T> {
    if (!((await store.open(this.copyKey)) || (await this.description.wasInUse(store)))) {
      return this.description.empty();
    }
    // The lake's first write may have come since the document was looked for.
    const document = await readDocument<T>(store, this.key);
    if (document) return document;
    throw new DamageError(
      `${this.key} is missing from the lake, which has data. Nothing is changed or deleted until it is recovered with: songlake rebuild`,
    );
  }
}
