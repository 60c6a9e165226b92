import { randomUUID } from "node:crypto";
import { mkdir, rename, rm } from "node:fs/promises";
import { asBuffer } from "../../bytes.ts";
import { getRequired, SAVED } from "../objects.ts";
import { wordsOf } from "../snapshot.ts";
import type { FolderStore } from "./folder-store.ts";

type SavedType = "table" | "view";

const ENDINGS: Record<SavedType, string> = { table: "parquet", view: "sql" };
const FILE_NAME = /^(\w+)\.(parquet|sql)$/;

/** What CREATE keeps on a laptop: a Parquet file for a table, and the query's text for a view. Each appears whole. */
export class SavedFiles {
  constructor(private readonly store: FolderStore) {}

  async list(): Promise<Map<string, SavedType>> {
    const saved = new Map<string, SavedType>();
    for (const key of await this.store.list(SAVED)) {
      const [, name, ending] = FILE_NAME.exec(key.slice(SAVED.length)) ?? [];
      if (name) saved.set(name, ending === ENDINGS.table ? "table" : "view");
    }
    return saved;
  }

  pathOfTable(name: string): string {
    return this.store.pathOf(keyOf("table", name));
  }

  async readView(name: string): Promise<string> {
    return asBuffer(await getRequired(this.store, keyOf("view", name))).toString();
  }

  /** The SQL, followed by that of every view which it names, and which those name. */
  async withViews(sql: string): Promise<string> {
    const views = [...(await this.list())].flatMap(([name, type]) => (type === "view" ? name : []));
    const texts = [sql];
    for (const text of texts) {
      const words = wordsOf(text);
      for (const name of views.filter((view) => words.has(view))) {
        views.splice(views.indexOf(name), 1);
        texts.push(await this.readView(name));
      }
    }
    return texts.join("\n");
  }

  writeView(name: string, query: string): Promise<void> {
    return this.store.put(keyOf("view", name), Buffer.from(`${query}\n`));
  }

  /** The earlier table of that name stays, and can be read, until `write` has ended well. */
  async writeTable(name: string, write: (path: string) => Promise<unknown>): Promise<void> {
    const draft = this.store.pathOf(`${SAVED}.${randomUUID()}`);
    await mkdir(this.store.pathOf(SAVED), { recursive: true });
    try {
      await write(draft);
      await rename(draft, this.pathOfTable(name));
    } finally {
      await rm(draft, { force: true });
    }
  }

  delete(type: SavedType, name: string): Promise<void> {
    return this.store.delete(keyOf(type, name));
  }
}

function keyOf(type: SavedType, name: string): string {
  return `${SAVED}${name}.${ENDINGS[type]}`;
}
