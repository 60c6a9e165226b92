import { PRIOR_SONGS } from "../../ml/proportions.ts";
import { STOP_WORDS } from "../../text/stop-words.ts";
import { type Analysis, sqlText, withViews } from "../analysis.ts";
import thirds from "../views/thirds.sql";

const WORDS_LISTED = 20;

const COUNTED = `  -- Only songs in the commonest language count, or the words of another would win. The empty word counts all songs.
  main_language AS (
    SELECT coalesce(language, '') AS spoken
    FROM common_words
    WHERE word = ''
    GROUP BY 1
    ORDER BY sum(songs) DESC, 1
    LIMIT 1
  ),
  -- English stop words are left out: they mostly tell which lyrics are longer.
  counted AS (
    SELECT source, word, year, year - year % 10 AS decade, genre, songs
    FROM common_words
    JOIN main_language ON coalesce(language, '') = spoken
    WHERE spoken <> 'en' OR (strpos(word, '''') = 0 AND word NOT IN (${[...STOP_WORDS].map(sqlText).join(", ")}))
  )`;

/** `logOddsScore` as a subquery `scored`, for the rows of `pairs`: `a` of `size_a` songs have the word, and `b` of `size_b`. */
const SCORED = `  -- The log odds ratio in standard errors, with a prior worth ${PRIOR_SONGS} songs at the share of both sides together.
  smoothed AS (
    SELECT
      *,
      a + ${PRIOR_SONGS} * (a + b) / (size_a + size_b) AS with_a, size_a + ${PRIOR_SONGS} AS all_a,
      b + ${PRIOR_SONGS} * (a + b) / (size_a + size_b) AS with_b, size_b + ${PRIOR_SONGS} AS all_b
    FROM pairs
    WHERE size_a > 0 AND size_b > 0 AND a + b < size_a + size_b
  ),
  scored AS (
    SELECT
      *,
      round(
        (ln(with_a / (all_a - with_a)) - ln(with_b / (all_b - with_b)))
          / sqrt(1 / with_a + 1 / (all_a - with_a) + 1 / with_b + 1 / (all_b - with_b)),
        2
      ) AS score
    FROM smoothed
  )`;

/** The words of each of the 30 largest groups, against all other songs that have a group. */
function distinctiveBy(key: string, order: string): string {
  const pairs = `  cells AS (
    SELECT ${key}, word, CAST(sum(songs) AS double) AS a, CAST(sum(sum(songs)) OVER (PARTITION BY word) AS double) AS in_all
    FROM counted
    WHERE ${key} IS NOT NULL
    GROUP BY ${key}, word
  ),
  sizes AS (
    SELECT ${key} AS sized, a AS size_a, in_all - a AS size_b FROM cells WHERE word = '' ORDER BY a DESC, ${key} LIMIT 30
  ),
  pairs AS (
    SELECT ${key}, word, a, size_a, in_all - a AS b, size_b FROM cells JOIN sizes ON ${key} = sized WHERE a > 1
  )`;
  const ranked = `  ranked AS (
    SELECT *, row_number() OVER (PARTITION BY ${key} ORDER BY score DESC, word) AS rank FROM scored WHERE score > 0
  )`;
  const statement = `SELECT
  ${key}, rank, word, CAST(a AS bigint) AS songs, round(a / size_a, 4) AS share, round(b / size_b, 4) AS other_share, score
FROM ranked
WHERE rank <= ${WORDS_LISTED}
ORDER BY ${order}, rank
`;
  return withViews([COUNTED, pairs, SCORED, ranked], statement);
}

const WORD_CHANGES = withViews(
  [
    COUNTED,
    `  tallies AS (
    SELECT source, year, sum(songs) AS tally FROM counted WHERE word = '' AND year IS NOT NULL GROUP BY source, year
  )`,
    thirds,
    `  cells AS (
    SELECT
      scope, word,
      CAST(sum(CASE WHEN period = 'late' THEN songs ELSE 0 END) AS double) AS a,
      CAST(sum(CASE WHEN period = 'early' THEN songs ELSE 0 END) AS double) AS b,
      max(CASE WHEN period = 'early' THEN year END) AS last_early,
      min(CASE WHEN period = 'late' THEN year END) AS first_late
    FROM counted
    JOIN thirds ON source = third_source AND year = third_year
    GROUP BY scope, word
  ),
  -- No word has more songs than the empty one.
  pairs AS (
    SELECT
      scope, word, a, b,
      max(a) OVER (PARTITION BY scope) AS size_a, max(b) OVER (PARTITION BY scope) AS size_b,
      max(last_early) OVER (PARTITION BY scope) AS early_until, min(first_late) OVER (PARTITION BY scope) AS late_from
    FROM cells
  )`,
    SCORED,
    `  -- The Cochran-Mantel-Haenszel statistic: the change within the sources, each between its own thirds.
  within_sources AS (
    SELECT
      *,
      sum(CASE WHEN scope IS NOT NULL THEN a - size_a * (a + b) / (size_a + size_b) END) OVER (PARTITION BY word) / sqrt(
        sum(CASE WHEN scope IS NOT NULL THEN
          size_a * size_b * (a + b) * (size_a + size_b - a - b) / power(size_a + size_b, 2) / (size_a + size_b - 1)
        END) OVER (PARTITION BY word)
      ) AS own_score
    FROM scored
  ),
  ranked AS (
    SELECT *, row_number() OVER (PARTITION BY score > 0 ORDER BY abs(score) DESC, word) AS rank
    FROM within_sources
    WHERE scope IS NULL AND score <> 0
  )`,
  ],
  `SELECT
  CASE WHEN score > 0 THEN 'rose' ELSE 'fell' END AS change, rank, word, early_until, late_from,
  round(b / size_b, 4) AS early_share, round(a / size_a, 4) AS late_share, score, round(own_score, 2) AS score_within_sources
FROM ranked
WHERE rank <= ${WORDS_LISTED}
ORDER BY 1 DESC, rank
`,
);

export const WORD_ANALYSES: Analysis[] = [
  {
    name: "word-changes",
    description: `The ${WORDS_LISTED} words that rose most and that fell most, from the earliest third of the songs to the latest.`,
    sql: WORD_CHANGES,
    tables: ["common_words"],
  },
  {
    name: "distinctive-by-genre",
    description: `The ${WORDS_LISTED} words that most set each of the 30 commonest genres apart from the others.`,
    sql: distinctiveBy("genre", "size_a DESC, genre"),
    tables: ["common_words"],
  },
  {
    name: "distinctive-by-decade",
    description: `The ${WORDS_LISTED} words that most set each decade apart from the others.`,
    sql: distinctiveBy("decade", "decade"),
    tables: ["common_words"],
  },
];
