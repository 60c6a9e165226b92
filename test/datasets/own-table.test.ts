import { describe, expect, it } from "vitest";
import { placedIn } from "../../lib/datasets/own-table.ts";
import { readManifest } from "../../lib/lake/manifest.ts";
import { removeSource } from "../../lib/pipeline/remove.ts";
import { checkOwnTableName } from "../../lib/pipeline/tables.ts";
import { testLake } from "../support/lake.ts";
import { zipOf } from "../support/zip.ts";

const table = "gigs";
const GIGS = `,Town,Seats Sold,Share,Sold Out,Day,Doors,Zip,Source,Empty,User Name
0,Leeds,"1,200",1,TRUE,2020-01-02,2020-01-02T19:30:00Z,01234,radio,,kim
1,"Zoë's ""Hall""",NA,0.5,false,2020-02-29,2020-03-01,98765,NA,,kim
2,Leeds,"1,200",1,TRUE,2020-01-02,2020-01-02T19:30:00Z,01234,radio,,lee
3,Hull,1,2,true,2020-01-01,,1,,,kim,one too many
`;

async function typesOf({ query }: ReturnType<typeof testLake>) {
  const rows = await query(`describe ${table}`);
  return rows.slice(2).map(({ column_name, column_type }) => `${column_name} ${column_type}`.toLowerCase());
}

describe("an own table", () => {
  it.each([40, 1e6])("has typed columns and a ledger, in ranges of %i bytes", async (rangeBytes) => {
    const lake = testLake();
    const run = await lake.run("gigs.csv", GIGS, { table, rangeBytes });
    expect(run).toMatchObject({
      kind: null,
      table,
      published: true,
      rows: { read: 4, kept: 2, duplicates: 1, rejected: 1 },
    });
    expect(run.columns.slice(-4).map(({ as }) => as)).toEqual(["zip", "source_2", "empty", null]);
    expect(run.warnings).toEqual([
      "Commas were read as marks of thousands in: seats_sold.",
      "Cells such as NA were read as null in: seats_sold.",
    ]);
    expect(await typesOf(lake)).toEqual([
      ...["column_1 bigint", "town varchar", "seats_sold bigint", "share double", "sold_out boolean", "day date"],
      ...["doors timestamp", "zip varchar", "source_2 varchar", "empty varchar"],
    ]);
    expect(await lake.query("select * from gigs order by byte_offset")).toMatchObject([
      {
        source: "gigs.csv",
        seats_sold: 1200,
        sold_out: true,
        day: "2020-01-02",
        doors: "2020-01-02 19:30:00.000",
        zip: "01234",
      },
      { town: `Zoë's "Hall"`, seats_sold: null, share: 0.5, source_2: "NA", empty: null },
    ]);
    expect(await lake.query("select raw from rejects")).toEqual([{ raw: expect.not.stringContaining("kim") }]);
  });

  it("takes new columns from a later file, refuses values that do not fit, and goes with its last source", async () => {
    const lake = testLake();
    await lake.run("b.csv", "town,seats,fee\nLeeds,10,\n", { table });
    await lake.run("a.csv", "Band;fee;seats;town\nMoss;1,5;20,0;7\n", { table });
    expect(await typesOf(lake)).toEqual(["town varchar", "seats bigint", "fee double", "band varchar"]);
    const rows = [
      { town: "7", seats: 20, fee: 1.5, band: "Moss" },
      { town: "Leeds", seats: 10, fee: null, band: null },
    ];
    const select = () => lake.query("select town, seats, fee, band from gigs order by source");
    expect(await select()).toEqual(rows);

    const refused = await lake.run("c.csv", "town,seats\nHull,3\nYork,many\n", { table });
    expect(refused).toMatchObject({ status: "failed", published: false });
    expect(refused.error).toContain(
      'c.csv: the column "seats" of gigs holds whole numbers, and "many", in the row at offset 18',
    );
    expect(await select()).toEqual(rows);
    expect(await lake.run("b.csv", "town,seats,fee\nLeeds,10,\n", { table })).toMatchObject({
      status: "unchanged",
      table,
    });

    await removeSource(lake.lake, "a.csv");
    expect(await lake.run("b.csv", "town,seats\nLeeds,many\n", { table })).toMatchObject({ replaced: 1 });
    expect(await typesOf(lake)).toEqual(["town varchar", "seats varchar"]);
    // Those of b.csv and of its version before.
    expect(await lake.lake.buckets.cleaned.folders("own_tables/")).toHaveLength(2);
    await removeSource(lake.lake, "b.csv");
    await expect(select()).rejects.toThrow("gigs does not exist");
  });

  it.each([12, 1e6])("says where a point may have marked thousands, in ranges of %i bytes", async (rangeBytes) => {
    const csv = "town;seats;share\nLeeds;950;1.125\nHull;1.200;0.5\n";
    expect((await testLake().run("gigs.csv", csv, { table, rangeBytes })).warnings).toEqual([
      "Numbers such as 1.234 were read as fractions in: seats. If the points mark thousands, save the file without them.",
    ]);
  });

  it("keeps rows that differ only in a key that counts, and says so where a bare counter made duplicates", async () => {
    const lake = testLake();
    const rows = "\n1,5\n2,5\n3,4\n4,5\n";
    expect(await lake.run("a.csv", `song_id,stars${rows}`, { table })).toMatchObject({
      rows: { kept: 4, duplicates: 0 },
      warnings: [],
    });
    expect(await lake.run("b.csv", `id,stars${rows}`, { table })).toMatchObject({
      rows: { kept: 2, duplicates: 2 },
      warnings: [expect.stringContaining('"id" only counts the rows')],
    });
  });

  it("types an archive's members in turn, and takes a file of a known kind as it is", async () => {
    const lake = testLake();
    const zip = await zipOf({
      "a.csv": "lyrics,n\nla,1.5\n",
      "b.csv": "lyrics,n\nlo,2\n",
      "c.csv": "lyrics,n\nli,x\n",
    });
    expect((await lake.runAll("all.zip", zip, { table })).map(({ published }) => published)).toEqual([
      true,
      true,
      false,
    ]);
    expect(await lake.query("select sum(n) as n, (select count(*) from songs) as songs from gigs")).toEqual([
      { n: 3.5, songs: 0 },
    ]);
    expect((await readManifest(lake.lake.buckets)).sources.map(({ kind }) => kind)).toEqual([null, null]);
  });

  it("is refused at publishing if another file has meanwhile given a column another type", () => {
    const schema = { name: table, columns: [{ name: "n", type: "bigint" as const, place: 0 }] };
    expect(() => placedIn(schema, [{ name: "n", type: "string", place: 0 }])).toThrow(
      'its column "n" holds whole numbers',
    );
  });

  it.each(["songs", "works", "My Table", 'x"; drop', "1st", "../up"])("cannot be called %s", (name) => {
    expect(() => checkOwnTableName(name)).toThrow("--table");
  });
});
