import {
  BatchCreatePartitionCommand,
  BatchDeletePartitionCommand,
  BatchUpdatePartitionCommand,
  CreateDatabaseCommand,
  CreateTableCommand,
  DeleteTableCommand,
  type ErrorDetail,
  GetTableCommand,
  GlueClient,
  type Table as GlueTable,
  type PartitionInput,
  paginateGetPartitions,
  paginateGetTables,
  type StorageDescriptor,
  type TableInput,
  UpdateTableCommand,
} from "@aws-sdk/client-glue";
import type { Catalog, Partition } from "../lake.ts";
import { digest } from "../manifest.ts";
import type { Zone } from "../objects.ts";
import type { Table } from "../table.ts";
import { CLIENT_SETTINGS, explaining } from "./clients.ts";
import { isNamed } from "./errors.ts";
import { glueColumns, PARQUET_FORMAT, PARTITION_COLUMN } from "./glue-schema.ts";

/** The smallest of Glue's limits on a batch, that on deleting. */
const BATCH_SIZE = 25;
const ATTEMPTS = 5;
/** What a batch reports when another writer got there between our reading and our writing. */
const RACES = ["AlreadyExistsException", "EntityNotFoundException", "ConcurrentModificationException"];

/** The parameter that marks an own table, and its partitions, with a digest of the columns that they were given. */
const OWN_COLUMNS = "songlake_columns";

interface Failure {
  ErrorDetail?: ErrorDetail;
}

export class GlueCatalog implements Catalog {
  private readonly client = explaining(new GlueClient(CLIENT_SETTINGS));

  constructor(
    private readonly database: string,
    private readonly buckets: Record<Zone, string>,
  ) {}

  readonly ownTables = {
    set: (tables: readonly Table[]): Promise<void> => this.setOwnTables(tables),
    isTaken: async (name: string): Promise<boolean> => (await this.tables()).get(name) === null,
  };

  /** A table or view as Glue has it, if it has. */
  async find(Name: string): Promise<GlueTable | undefined> {
    try {
      return (await this.client.send(new GetTableCommand({ DatabaseName: this.database, Name }))).Table;
    } catch (error) {
      if (isNamed(error, "EntityNotFoundException")) return undefined;
      throw error;
    }
  }

  /** Its files stay. */
  async delete(Name: string): Promise<void> {
    await this.client.send(new DeleteTableCommand({ DatabaseName: this.database, Name }));
  }

  /** Gives a table the columns and files of another, in one step. Neither may have partitions. */
  async redefine(Name: string, { TableType, Description, Parameters, StorageDescriptor }: GlueTable): Promise<void> {
    const TableInput = { Name, TableType, Description, Parameters, StorageDescriptor, PartitionKeys: [] };
    await this.client.send(new UpdateTableCommand({ DatabaseName: this.database, TableInput }));
  }

  async restore(table: Table): Promise<void> {
    if (await this.find(table.name)) return;
    const { client, database: DatabaseName } = this;
    const create = (): Promise<unknown> =>
      client.send(new CreateTableCommand({ DatabaseName, TableInput: this.definitionOf(table) }));
    await create()
      .catch(async (error) => {
        if (!isNamed(error, "EntityNotFoundException")) throw error;
        await client.send(new CreateDatabaseCommand({ DatabaseInput: { Name: DatabaseName } })).catch(passOverRace);
        await create();
      })
      .catch(passOverRace);
  }

  async setPartitions(table: Table, partitions: Partition[]): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      const failures = (await this.applyDifference(table, partitions)).map(({ ErrorDetail }) => ErrorDetail);
      if (failures.length === 0) return;
      const lasting = failures.filter((failure) => attempt === ATTEMPTS || !RACES.includes(failure?.ErrorCode ?? ""));
      if (lasting.length > 0) {
        throw new Error(
          `Glue refused a partition of ${table.name}: ${lasting[0]?.ErrorCode}: ${lasting[0]?.ErrorMessage}`,
        );
      }
    }
  }

  /** Losing a race is no failure: the caller reads the manifest again, and so does the writer who won. */
  private async setOwnTables(tables: readonly Table[]): Promise<void> {
    const { client, database: DatabaseName } = this;
    const present = await this.tables();
    for (const table of tables) {
      const columns = present.get(table.name);
      if (columns === null) {
        throw new Error(
          `Glue has a table ${table.name} that Songlake did not make. Drop it, or remove the sources of that table.`,
        );
      }
      if (columns === digest(table.columns)) continue;
      const request = { DatabaseName, TableInput: this.definitionOf(table) };
      await (columns
        ? client.send(new UpdateTableCommand(request))
        : client.send(new CreateTableCommand(request))
      ).catch(passOverRace);
    }
    for (const [Name, columns] of present) {
      if (columns === null || tables.some(({ name }) => name === Name)) continue;
      await client.send(new DeleteTableCommand({ DatabaseName, Name })).catch(passOverRace);
    }
  }

  /** Each table of the database, with the digest of its columns if it is an own table. */
  private async tables(): Promise<Map<string, string | null>> {
    const tables = new Map<string, string | null>();
    for await (const { TableList = [] } of paginateGetTables(
      { client: this.client },
      { DatabaseName: this.database },
    )) {
      for (const { Name = "", Parameters } of TableList) tables.set(Name, Parameters?.[OWN_COLUMNS] ?? null);
    }
    return tables;
  }

  private async applyDifference(table: Table, partitions: Partition[]): Promise<Failure[]> {
    const names = { DatabaseName: this.database, TableName: table.name };
    const present = await this.locations(table).catch(async (error) => {
      // An own table comes and goes with its sources.
      if (table.folder || !isNamed(error, "EntityNotFoundException")) throw error;
      await this.restore(table);
      return new Map<string, string>();
    });
    const wanted = new Set(partitions.map(({ key }) => key));
    const changed = partitions.filter(
      ({ key, folder }) => present.get(key) !== this.locationOf(table, folder) + (columnsMark(table) ?? ""),
    );
    const failures: Failure[] = [];
    for (const batch of batchesOf(changed.filter(({ key }) => !present.has(key)))) {
      const PartitionInputList = batch.map((partition) => this.inputOf(table, partition));
      const { Errors = [] } = await this.client.send(new BatchCreatePartitionCommand({ ...names, PartitionInputList }));
      failures.push(...Errors);
    }
    for (const batch of batchesOf(changed.filter(({ key }) => present.has(key)))) {
      const Entries = batch.map((partition) => ({
        PartitionValueList: [partition.key],
        PartitionInput: this.inputOf(table, partition),
      }));
      const { Errors = [] } = await this.client.send(new BatchUpdatePartitionCommand({ ...names, Entries }));
      failures.push(...Errors);
    }
    for (const batch of batchesOf([...present.keys()].filter((key) => !wanted.has(key)))) {
      const PartitionsToDelete = batch.map((key) => ({ Values: [key] }));
      const { Errors = [] } = await this.client.send(new BatchDeletePartitionCommand({ ...names, PartitionsToDelete }));
      failures.push(...Errors);
    }
    return failures;
  }

  private async locations(table: Table): Promise<Map<string, string | undefined>> {
    const request = { DatabaseName: this.database, TableName: table.name, ExcludeColumnSchema: true };
    const locations = new Map<string, string | undefined>();
    for await (const { Partitions = [] } of paginateGetPartitions({ client: this.client }, request)) {
      for (const { Values = [], StorageDescriptor, Parameters } of Partitions)
        locations.set(Values[0], StorageDescriptor?.Location + (Parameters?.[OWN_COLUMNS] ?? ""));
    }
    return locations;
  }

  private locationOf(table: Table, folder: string): string {
    return `s3://${this.buckets[table.zone]}/${folder}`;
  }

  /** For a built-in table, the same as the stack's. */
  private definitionOf(table: Table): TableInput {
    const mark = columnsMark(table);
    const partitionKey = { Name: PARTITION_COLUMN.name, Type: PARTITION_COLUMN.type };
    return {
      Name: table.name,
      Description: table.description,
      TableType: "EXTERNAL_TABLE",
      Parameters: { EXTERNAL: "TRUE", classification: "parquet", ...(mark && { [OWN_COLUMNS]: mark }) },
      PartitionKeys: table.partitionedBy === "nothing" ? [] : [partitionKey],
      StorageDescriptor: this.storageOf(table, `${table.folder ?? table.name}/`),
    };
  }

  private inputOf(table: Table, { key, folder }: Partition): PartitionInput {
    const mark = columnsMark(table);
    return {
      Values: [key],
      StorageDescriptor: this.storageOf(table, folder),
      ...(mark && { Parameters: { [OWN_COLUMNS]: mark } }),
    };
  }

  private storageOf(table: Table, folder: string): StorageDescriptor {
    return {
      Location: this.locationOf(table, folder),
      Columns: glueColumns(table).map(({ name, type }) => ({ Name: name, Type: type })),
      InputFormat: PARQUET_FORMAT.input,
      OutputFormat: PARQUET_FORMAT.output,
      SerdeInfo: { SerializationLibrary: PARQUET_FORMAT.serde },
    };
  }
}

/** An own table may also lose columns, so its partitions cannot keep the schema that they were given. */
function columnsMark(table: Table): string | undefined {
  return table.folder ? digest(table.columns) : undefined;
}

function passOverRace(error: Error): void {
  if (!RACES.includes(error.name)) throw error;
}

function* batchesOf<T>(items: T[]): Generator<T[]> {
  for (let start = 0; start < items.length; start += BATCH_SIZE) yield items.slice(start, start + BATCH_SIZE);
}
