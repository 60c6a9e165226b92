import { UsageError } from "../../errors.ts";
import { alignColumns } from "../formats/table.ts";
import { type Format, formatOf, writeRows } from "../formats/write.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { print } from "../terminal.ts";

interface QueryFlags {
  name?: string;
  list?: boolean;
  source?: string[];
  format?: Format;
}

export async function query(session: Session, sql: string | undefined, flags: QueryFlags): Promise<void> {
  const format = formatOf(session, flags);
  if ([sql, flags.name, flags.list].filter((given) => given !== undefined).length !== 1) {
    throw new UsageError('Give exactly one of: SQL in quotes, such as "select count(*) from songs"; --name; --list.');
  }
  if (flags.source && flags.name === undefined) {
    throw new UsageError("--source goes with --name. In your own SQL, write: where source = 'NAME'");
  }
  const asked = flags.name === undefined ? sql : { name: flags.name, sources: flags.source };
  if (asked === undefined) await list(session, format);
  else await writeRows(await session.lake.queryPages(asked, { onProgress }), format);
}

async function list({ lake }: Session, format: Format): Promise<void> {
  const columns = ["name", "description"];
  const rows = (await lake.analyses()).map(({ name, description }) => [name, description]);
  // A description is not to be cut, as a cell would be.
  if (format === "table") return print(alignColumns(columns, rows));
  async function* onePage(): AsyncGenerator<string[][]> {
    yield rows;
  }
  await writeRows({ columns, pages: onePage() }, format);
}
