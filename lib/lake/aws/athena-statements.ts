import { randomUUID } from "node:crypto";
import type { Table as GlueTable } from "@aws-sdk/client-glue";
import { InputError, messageOf } from "../../errors.ts";
import type { QueryEngine, QueryOptions, QueryResult } from "../lake.ts";
import { type ObjectStore, SAVED } from "../objects.ts";
import { requireReadOnly } from "../statements/refusals.ts";
import {
  applySaving,
  type Create,
  type Drop,
  destinationsOf,
  type Statement,
  savingOf,
  statementsOf,
} from "../statements/statements.ts";
import { AthenaEngine } from "./athena-engine.ts";
import { type Deployment, tablesWorkGroup } from "./deployment.ts";
import type { GlueCatalog } from "./glue-catalog.ts";

/** SQL on AWS. Athena takes one statement at a time, replaces no table, and leaves the files of one that it drops. */
export class AthenaStatements implements QueryEngine {
  private readonly athena: AthenaEngine;

  constructor(
    private readonly deployment: Deployment,
    private readonly trusted: ObjectStore,
    private readonly glue: () => Promise<GlueCatalog>,
    private readonly patienceMs: number,
  ) {
    this.athena = new AthenaEngine(deployment.database, deployment.workGroup, patienceMs);
  }

  async query(sql: string, signal?: AbortSignal, { confined }: QueryOptions = {}): Promise<QueryResult> {
    if (confined) requireReadOnly(sql);
    const statements = statementsOf(sql);
    const { landing, cleaned, trusted, models } = this.deployment;
    for (const path of statements.flatMap(destinationsOf)) {
      if ([landing, cleaned, trusted, models].includes(path.split("/")[2])) {
        throw new InputError(`Refused: ${path} lies among Songlake's own tables. Write to a bucket outside the lake.`);
      }
    }
    for (const statement of statements.slice(0, -1)) await this.run(statement, signal);
    return this.run(statements[statements.length - 1], signal);
  }

  private async run(statement: Statement, signal?: AbortSignal): Promise<QueryResult> {
    const saving = savingOf(statement);
    if (!saving) return this.athena.query(statement.sql, signal);
    if ((saving.qualifiers.at(-1) ?? this.deployment.database) !== this.deployment.database) {
      const makesTable = saving.verb === "create" && saving.type === "table";
      return makesTable ? this.makeTable(statement.sql, signal) : this.athena.query(statement.sql, signal);
    }
    const present = await (await this.glue()).find(saving.name);
    const type = present && (present.TableType === "VIRTUAL_VIEW" ? "view" : "table");
    return applySaving(saving, type, () => this.save(saving, present, signal));
  }

  private async save(saving: Create | Drop, present: GlueTable | undefined, signal?: AbortSignal): Promise<void> {
    const { name } = saving;
    if (saving.verb === "drop") await (await this.glue()).delete(name);
    else if (saving.type === "view")
      await this.athena.query(`CREATE OR REPLACE VIEW "${name}" ${saving.definition}`, signal);
    else if (present) await this.replaceTable(saving, present, signal);
    else await this.makeTable(`CREATE TABLE "${name}" ${saving.definition}`, signal);
    await this.deleteFiles(present);
  }

  /** The new rows are written under another name, so the old ones stay if the query fails, and it may read them. */
  private async replaceTable({ name, definition }: Create, present: GlueTable, signal?: AbortSignal): Promise<void> {
    if (present.PartitionKeys?.length || /^[^;]*?\bpartitioned_by\s*=/i.test(definition)) {
      throw new InputError(`A table with partitions cannot be replaced in one step. First: DROP TABLE ${name}`);
    }
    const glue = await this.glue();
    const draft = `${name}_${randomUUID().slice(0, 8)}`;
    await this.makeTable(`CREATE TABLE "${draft}" ${definition}`, signal);
    const made = await glue.find(draft);
    if (!made) throw new Error(`Athena made the table ${draft}, and Glue does not have it.`);
    await glue.redefine(name, made);
    await glue.delete(draft);
  }

  private async makeTable(sql: string, signal?: AbortSignal): Promise<QueryResult> {
    const workGroup = tablesWorkGroup(this.deployment.workGroup);
    try {
      return await new AthenaEngine(this.deployment.database, workGroup, this.patienceMs).query(sql, signal);
    } catch (cause) {
      if (!/workgroup.*not found/i.test(messageOf(cause))) throw cause;
      throw new InputError(`The stack has no workgroup ${workGroup}, which keeps saved tables. Deploy it again.`, {
        cause,
      });
    }
  }

  /** Only a folder that Athena made for this one table. A table may also be declared over files that are not its own. */
  private async deleteFiles(table: GlueTable | undefined): Promise<void> {
    const folder = `${SAVED}tables/`;
    const [before, id] = (table?.StorageDescriptor?.Location ?? "").split(folder);
    if (before === `s3://${this.deployment.trusted}/` && /^[\w-]+\/?$/.test(id)) {
      await this.trusted.deleteFolder(`${folder}${id.replace("/", "")}/`);
    }
  }
}
