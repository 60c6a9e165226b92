import { expect, it } from "vitest";
import { TABLES } from "../../lib/pipeline/tables.ts";

const SQL_TYPES: Record<string, string> = {
  text: "string",
  "string[]": "array of string",
  "float[]": "array of float",
  map: "map of string to string",
};

const INTRODUCTION = `# Tables

A table of rows is the union of its sources' current versions, and a table in the models zone holds each study's current
model. \`source\` and \`byte_offset\` together order rows, whatever the range size or the number of workers. On Athena
every table but \`runs\` and \`model_history\` has one more column, \`partition_key\`, which is Glue's. To join the tables, or to
refer to a song from outside the lake, use [\`work_id\`](works.md).

This page is written from the column lists, which also give the Parquet schema and the Glue tables. \`npm test -- -u\`
writes it again.
`;

it("docs/tables.md is what the column lists say", async () => {
  const sections = TABLES.map(({ name, zone, description, columns }) => {
    const rows = Object.entries(columns).map(
      ([column, { type, description }]) =>
        `| \`${column}\` | ${SQL_TYPES[type] ?? type} | ${description.replaceAll("|", "\\|")} |`,
    );
    return `\n## ${name}\n\n${description} Zone: ${zone}.\n\n| Column | Type | Meaning |\n|---|---|---|\n${rows.join("\n")}\n`;
  });
  await expect(INTRODUCTION + sections.join("")).toMatchFileSnapshot("../../docs/tables.md");
});
