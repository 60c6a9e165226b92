import { InputError } from "../errors.ts";
import { ORIGIN_COLUMNS } from "../lake/table.ts";
import { column } from "../parquet/columns.ts";
import {
  type Alias,
  type ColumnFormat,
  type ColumnSample,
  defineKeyedDataset,
  type Field,
  type FileSample,
  type Guess,
} from "./dataset.ts";
import { artistName, count, integer, name, position, string } from "./fields.ts";
import { ARTIST, hasAlias, TITLE } from "./header/names.ts";
import { readChartDate, surveyChartDates, YEAR_NAMES } from "./values/chart-dates.ts";
import { readChartName, undatedName } from "./values/chart-names.ts";
import { DAY_MS } from "./values/dates.ts";

type Found = ReadonlyMap<string, string>;

const DATES: Alias[] = [
  ...["chart date", "chart week", "week date", "week id", "week of", "week ending", "week start", "issue date"],
  ...["snapshot date", "date", "week"],
  /^(?:chart|rank|ranking)(?:date|day|week|month|period)(?:start|id)?$/,
  /^week(?:start(?:ing)?|beginning|commencing|end(?:ing)?)(?:date)?$/,
];
/** Names that a file of tracks may have too, for a release or for a place in a mix. */
const OTHER_DATES: Alias[] = [
  ...["date range", "week range", "start date", "date from", "from date", "period", "start", "from", "end date"],
  ...["fecha", "data", "datum", "semana", "semaine", "woche", "settimana", "дата", "날짜", "日付", "日期"],
  ...["week number", "week no", "kw", "year week", "year month", "month year", "month", "mes", "mois", "monat", "mese"],
  "day",
];

const RANKS: Alias[] = [
  ...["rank", "chart rank", "chart position", "week position", "weekly rank", "daily rank", "current rank"],
  ...["current position", "this week position", "position", "this week", "current week", "ranking", "pos"],
  ...["current", "place"],
  /^(?:chart|current|thisweeks?|week(?:ly)?|daily|month(?:ly)?|song|track|billboard|hot100)(?:rank(?:ing)?|pos(?:ition)?|place)$/,
  /^(?:rank(?:ing)?|pos(?:ition)?)(?:thisweek|(?:on|in)chart|no|number)$/,
  ...["tw", "placement", "posición", "puesto", "posição", "colocação", "rang", "classement", "platz", "platzierung"],
  ...["posizione", "positie", "plaats", "место", "позиция", "순위", "順位", "排名"],
  "chart entry data current rank",
];

/** Columns that only a chart has. */
const CHART_FIGURES = ["last_week", "peak_rank", "weeks_on_chart"];
const AUDIO_FEATURES = /^(?:danceability|energy|valence|tempo|bpm|acousticness|loudness)/;
const TRACK_DETAILS = /duration|length|popularity|^isrc$/;
const SPOTIFY_ID = /^(?:spotify|track|spotifytrack)(?:id|uri|url)$|^uri$/;
const CHART_WORDS = /chart|billboard|regional|viral|(?:top|hot)[-_ ]?\d/i;
const WITH_YEAR = /(?:19|20)\d\d|^\d+([-/.])\w+\1\d+|^\p{L}{3}-\d\d$/u;
/** Fewer rows show no pattern. */
const ENOUGH_ROWS = 10;

export const charts = defineKeyedDataset({
  name: "charts",
  description: "One row per song and week on a chart.",
  needs: "a date, a rank, a title and an artist",
  columns: {
    ...ORIGIN_COLUMNS,
    week: {
      type: "date",
      description: "The chart's date. Of a range or a month, the first day.",
      required: true,
      aliases: [...DATES, ...OTHER_DATES],
      survey: surveyChartDates,
      read: readChartDate,
    } satisfies Field<"date">,
    rank: position("The position that week, from 1.", { required: true, aliases: RANKS }),
    title: name("The song's title.", { required: true, aliases: [...TITLE, "single", "name"] }),
    artist: artistName("The artist, as the chart credits them.", { required: true, aliases: ARTIST }),
    last_week: position("The position a week earlier.", {
      aliases: [
        ...["last week", "last week position", "last week rank", "previous week position", "previous week"],
        ...["previous rank", "previous position", "prev rank", "last position", "last pos", "last rank", "lw"],
        /^(?:last|prev(?:ious)?)(?:weeks?)?(?:rank(?:ing)?|pos(?:ition)?)$/,
        ...[
          "chart entry data previous rank",
          "vorwoche",
          "semana anterior",
          "posición anterior",
          "posição anterior",
          "semaine précédente",
          "settimana precedente",
        ],
      ],
    }),
    peak_rank: position("The best position so far.", {
      aliases: [
        "peak rank",
        "peak position",
        "peak pos",
        "best position",
        "peak",
        "peak ranking",
        "best rank",
        "highest position",
        "chart entry data peak rank",
        "höchstposition",
        "mejor posición",
        "melhor posição",
        "meilleure position",
      ],
    }),
    weeks_on_chart: integer("The weeks on the chart so far.", {
      min: 0,
      aliases: [
        /^(?:total|numberof|noof|num)?(?:weeks|wks)(?:on|in)(?:the)?(?:board|billboard|charts?|list)$/,
        "time on chart",
        "weeks",
        "wks",
        "woc",
        "wochen",
        "semanas",
        "semaines",
        "settimane",
      ],
    }),
    chart: string("Which chart it is, where the file or its name says.", {
      aliases: ["chart", "chart name", "chart title", "chart type"],
    }),
    region: {
      ...string("The country or city that the chart is of, as the file or its name spells it.", {
        aliases: [
          "region",
          "chart region",
          "chart country",
          "country",
          "country code",
          "country name",
          "market",
          "territory",
          "país",
          "city",
        ],
      }),
      survey: surveyRegions,
    },
    streams: count("How often the song was streamed in the chart's period.", {
      aliases: [
        "streams",
        "weekly streams",
        "daily streams",
        "stream count",
        "number of streams",
        "reproducciones",
        "reproduções",
        "écoutes",
        "ascolti",
      ],
    }),
    is_monthly: column("boolean", "True where the file gives months for dates, and otherwise null."),
  },

  fits(found, header, { source, cells }): boolean {
    const date = found.get("week");
    if (date !== undefined && hasAlias([date], DATES)) return true;
    const dates = cells("week");
    const hasYear = dates.some((cell) => WITH_YEAR.test(cell)) || hasAlias(header, YEAR_NAMES);
    if (dates.length > 0 && !hasYear) return false;
    if (hasFigures(found) || found.has("streams")) return true;
    if (hasAlias(header, [AUDIO_FEATURES])) return false;
    // A playlist has positions too, and its name may have the day on which it was saved.
    if (date !== undefined || CHART_WORDS.test(source)) return true;
    return !hasAlias(header, isRanked(found) ? [TRACK_DETAILS] : [TRACK_DETAILS, SPOTIFY_ID]);
  },

  refusal(found, header): string | undefined {
    if (!["rank", "title", "artist"].every((name) => found.has(name))) return undefined;
    // A list of someone's top tracks has ranks too, and is tracks if it says more of them.
    const isList = found.has("streams") || (isRanked(found) && !hasAlias(header, [SPOTIFY_ID]));
    const isChart = hasFigures(found) || (isList && !hasAlias(header, [TRACK_DETAILS]));
    if (!isChart || hasAlias(header, [AUDIO_FEATURES])) return undefined;
    return (
      "it looks like a chart, but neither its header nor its name has a date.\n" +
      "Load it as a table of your own with --table NAME. If it is the chart of one day, put that in its name, as in " +
      "top-2024-01-04.csv; if a column has the dates, name it with --map week=NAME."
    );
  },

  fromName(source, has): Guess | undefined {
    const name = readChartName(source);
    const week = has("week") ? undefined : name.date;
    const chart = has("chart") ? undefined : (name.chart ?? (week === undefined ? undefined : undatedName(source)));
    const region = has("region") ? undefined : name.region;
    const isMonthly = week !== undefined && name.isMonthly;
    const day = week === undefined ? undefined : new Date(week * DAY_MS).toISOString().slice(0, isMonthly ? 7 : 10);
    const guesses = [day && `the date ${day}`, chart && `the chart "${chart}"`, region && `the region "${region}"`];
    if (!guesses.some(Boolean)) return undefined;
    const list = new Intl.ListFormat("en-GB").format(guesses.filter((guess) => guess !== undefined));
    return {
      constants: { week, chart, region, is_monthly: isMonthly || undefined },
      warning: `Guessed from the file's name, for want of a column: ${list}.`,
    };
  },

  check({ positions, rows }): void {
    if (positions.has("week") || rows.length < ENOUGH_ROWS) return;
    if (2 * distinct({ positions, rows }, ["rank", "chart", "region"]) > rows.length) return;
    throw new InputError(
      "its ranks repeat, so it holds more than the chart of the one date in its name.\n" +
        "Name the column of dates with --map week=NAME, or load it as a table of your own with --table NAME.",
    );
  },
});

function hasFigures(found: Found): boolean {
  return CHART_FIGURES.some((name) => found.has(name));
}

/** Whether the column of ranks has a name that a playlist's positions would not have. */
function isRanked(found: Found): boolean {
  return /rank|chart|week/.test(found.get("rank") ?? "");
}

/** A country may be the artist's. Then the countries share one list of ranks, and no artist is in two of them. */
function surveyRegions({ header, file }: ColumnSample): ColumnFormat {
  const isArtists =
    file.rows.length >= ENOUGH_ROWS &&
    distinct(file, ["week", "chart", "region"]) > distinct(file, ["week", "chart"]) &&
    distinct(file, ["week", "chart", "rank", "region"]) < 1.05 * distinct(file, ["week", "chart", "rank"]) &&
    distinct(file, ["artist", "region"]) < 1.05 * distinct(file, ["artist"]);
  if (!isArtists) return {};
  return { unread: true, warning: `"${header}" seems to be the artist's, so it was not read as the chart's region.` };
}

/** How many combinations of these columns the first rows have. */
function distinct({ positions, rows }: Pick<FileSample, "positions" | "rows">, names: string[]): number {
  const cells = names.flatMap((name) => positions.get(name) ?? []);
  return new Set(rows.map((row) => cells.map((at) => row[at]).join("\0"))).size;
}
