// What `search` and `trend` answer, by DuckDB's regular expressions: regex PARQUET_GLOB search|trend TERM...
import { DuckDBInstance } from "@duckdb/node-api";

const [files, command, ...terms] = process.argv.slice(2);
const has = (term) => `regexp_matches(lyrics, '(?i)\\b${term.replaceAll(" ", "\\W+")}\\b')`;
const songs = `read_parquet('${files}') where is_song`;
const sql =
  command === "search"
    ? `select count(*) over () as songs, song_id, title, artist, year from ${songs} and ${has(terms[0])}
       order by views desc limit 10`
    : `select ${terms.map((term) => `count_if(${has(term)})`).join(" + ")} as songs, year, count(*)
       from ${songs} and year is not null group by year`;

const connection = await (await DuckDBInstance.create()).connect();
const counts = (await connection.runAndReadAll(sql)).getRows().map(([count]) => Number(count));
console.log(command === "search" ? (counts[0] ?? 0) : counts.reduce((sum, count) => sum + count, 0));
