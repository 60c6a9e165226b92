import { readModelPointers } from "../lake/model-pointers.ts";
import type { Buckets } from "../lake/objects.ts";
import { storedModel } from "../studies/model-store.ts";
import type { StoredModel } from "../studies/study.ts";

/** Makes a stored model ready for use. The function itself is part of the cache's key. */
type Loader<Loaded> = (model: StoredModel) => Promise<Loaded>;

/** The loaded models of an open lake. Any process may replace one, so each use reads the pointers, which are small. */
export class ModelCache {
  private readonly versions = new Map<string, Map<Loader<unknown>, Promise<unknown>>>();

  constructor(private readonly buckets: Buckets) {}

  /** Applies `work` to the study's current model. Undefined if the study has none. */
  async use<Loaded, Result>(
    study: string,
    load: Loader<Loaded>,
    work: (loaded: Loaded) => Result | Promise<Result>,
  ): Promise<Result | undefined> {
    for (let version = await this.currentVersion(study); version !== undefined; ) {
      try {
        return await work(await this.loaded(version, load));
      } catch (error) {
        // A job that replaces the model meanwhile may delete its files. The work then starts again on the new one.
        const current = await this.currentVersion(study);
        if (current === version) throw error;
        version = current;
      }
    }
    return undefined;
  }

  clear(): void {
    this.versions.clear();
  }

  /** It also lets go of every model that is no longer current. */
  private async currentVersion(study: string): Promise<string | undefined> {
    const { current } = await readModelPointers(this.buckets);
    const inUse = new Set(Object.values(current).map(({ version }) => version));
    for (const version of this.versions.keys()) if (!inUse.has(version)) this.versions.delete(version);
    return Object.hasOwn(current, study) ? current[study].version : undefined;
  }

  /** Calls that overlap share one load. One that fails is not kept. */
  private loaded<Loaded>(version: string, load: Loader<Loaded>): Promise<Loaded> {
    const loads = this.versions.get(version) ?? new Map<Loader<unknown>, Promise<unknown>>();
    this.versions.set(version, loads);
    if (!loads.has(load)) {
      const loading = storedModel(this.buckets, version).then(load);
      loads.set(load, loading);
      loading.catch(() => loads.delete(load));
    }
    return loads.get(load) as Promise<Loaded>;
  }
}
