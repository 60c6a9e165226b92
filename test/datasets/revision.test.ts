import { hash } from "node:crypto";
import { expect, it } from "vitest";
import { RULES_REVISION } from "../../lib/datasets/revision.ts";
import { SOURCE_TABLES } from "../../lib/pipeline/tables.ts";
import { testLake, withoutReport } from "../support/lake.ts";

/** By revision, a hash of the rows that it makes. A released revision's never changes: add the next one. */
const ROWS_BY_REVISION: Record<number, string> = { 1: "936a0ee03667bbbe" };

const AWKWARD = {
  "songs.csv": `id,title,artist,features,tag,year,mood,lyrics
7,Kettle (feat. Al) - 2011 Remaster,"Tyler, The Creator","{""Al""}",Pop,1999-03-04,calm,"[Chorus]\nsteam on the glass\n12Embed"
7,Kettle (feat. Al) - 2011 Remaster,"Tyler, The Creator",,Pop,1999,,the same again
NA,Hum\u200b,Zoë,,rock,soon,,[Instrumental]
9,No words,Al,,,,,
`,
  "regional-de-weekly-2024-01-04.csv": 'rank,track_name,artist_names,streams\n1,Kettle,Zoë,"1,234"\n',
  "tracks.csv": "name,artists,duration,energy,key,tempo,isrc\nKettle,\"['Zoë', 'Al']\",3:25,0.5,C#,120,DEA122400001\n",
  "artists.csv": "artist_mb,country_mb,tags_mb\nZoë,Chile,folk; pop\n",
  "plays.json": '[{"endTime":"2021-03-04 05:06","artistName":"Zoë","trackName":"Kettle","msPlayed":60000}]',
};

it("is raised when the same files give other rows", async () => {
  const { client, query } = testLake({ intercept: withoutReport });
  const awkward = Object.entries(AWKWARD).map(([name, content]) => ({ name, content }));
  await client.run(awkward, { studies: [] });
  const rows = await Promise.all(SOURCE_TABLES.map(({ name }) => query(`select * from ${name}`)));
  expect(rows.filter(({ length }) => length === 0)).toEqual([]);
  expect(hash("sha256", JSON.stringify(rows)).slice(0, 16)).toBe(ROWS_BY_REVISION[RULES_REVISION]);
});
