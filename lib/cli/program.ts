import { Command, Option } from "commander";
import { version } from "../../package.json";
import { COLLECT_HELP, DOWNLOAD_HELP } from "../acquire/settings.ts";
import { DEFAULT_LAKE, DEFAULTS, ROW_UNITS, SIMILARITY_MEASURES, TREND_GROUPS } from "../api/defaults.ts";
import { STUDY_NAMES } from "../studies/index.ts";
import { printable } from "../text/printable.ts";
import { rate, years } from "./collect-flags.ts";
import { classShares, fromZero, list, pairs, repeated, repeatedList, wholeNumber } from "./flags.ts";
import { type Session, type SessionFlags, withSession } from "./session.ts";

const FORMATS = "CSV, JSON, JSON Lines, Parquet, .xlsx, or lyrics as .txt or .lrc, also in .gz or .zip";

/** Declares every command and flag. What a command does loads only when it runs, so that `--help` is instant. */
export function createProgram(): Command {
  const program = new Command("songlake")
    .description("Clean tables, models, similar songs and a report from your music data.")
    .version(version)
    .option("--lake <dir>", "the folder of a lake on this machine", DEFAULT_LAKE)
    .addOption(new Option("--stack <name>", "a lake deployed to AWS").conflicts("lake"))
    .option("--json", "print one JSON value")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(printable(text)) })
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();

  program
    .command("run")
    .description("load files, then train the studies that apply")
    .argument("<files...>", `${FORMATS}; folders, URLs or kaggle:OWNER/DATASET`)
    .addOption(studiesOption())
    .option("--as <name>", "the source's name, instead of the file's")
    .addOption(mapOption())
    .addOption(columnsOption())
    .addOption(encodingOption())
    .addOption(rowPerOption())
    .option("--table <name>", "load any table, of no known kind too, as a table of your own")
    .option("--drop <a,b>", "columns not to store (repeatable)", repeatedList)
    .option("--dry-run", "say what the files would give, and change nothing")
    .option("--strict", "fail, and publish nothing, where a quality check would warn")
    .option("--no-strict", "only warn, although the lake is strict")
    .option("--range-bytes <n>", "how much of a file one task reads", wholeNumber)
    .addOption(workersOption())
    .addHelpText("after", DOWNLOAD_HELP)
    .action(lazily(async () => (await import("./commands/run.ts")).run, { createsLake: true }));

  program
    .command("runs")
    .description("list runs, or show one with its usage and cost")
    .argument("[id]", "a run's id, or the start of it")
    .action(lazily(async () => (await import("./commands/runs.ts")).runs));

  program
    .command("sources")
    .description("list the sources, with their versions and columns")
    .action(lazily(async () => (await import("./commands/sources.ts")).sources));

  program
    .command("query")
    .description("run SQL, in Athena's dialect, or a named analysis")
    .argument("[sql]", "one statement, in quotes")
    .option("--name <name>", "run a named analysis")
    .option("--list", "list the named analyses")
    .addOption(sourceOption())
    .addOption(formatOption())
    .action(lazily(async () => (await import("./commands/query.ts")).query));

  program
    .command("export")
    .description("write a table or a query's result as a file, for pandas or R")
    .argument("<table-or-sql>", "a table, whose extra becomes typed columns, or one statement in quotes")
    .requiredOption("--out <file>", "a .parquet, .csv or .jsonl file")
    .action(lazily(async () => (await import("./commands/export.ts")).exportRows));

  program
    .command("report")
    .description("write a report on the lake, as one HTML file")
    .option("--out <file>", "where to write it", DEFAULTS.out)
    .addOption(sourceOption())
    .action(lazily(async () => (await import("./commands/report.ts")).report));

  program
    .command("train")
    .description("train one study, or a model of your own label, and show how it did")
    .argument("<study>", `${STUDY_NAMES.join(", ")}, or a name of your own`)
    .option("--label <column>", "what your model predicts: a column, a key of extra or a column of works")
    .option("--from <table>", "songs, tracks, works or a table of your own (default: songs)")
    .option("--where <sql>", "learn only from the rows that meet this condition")
    .option(
      "--features <a,b>",
      "the columns to learn from (default: lyrics, or a track's audio features)",
      repeatedList,
    )
    .option("--set <key=value>", "a setting of the study, such as folds=5 (repeatable)", pairs)
    .addOption(workersOption())
    .action(lazily(async () => (await import("./commands/train.ts")).train));

  program
    .command("models")
    .description("list the models, or one model's versions")
    .argument("[name]", "a study, or a model of your own")
    .option("--use <version>", "make an earlier version the current one")
    .option("--remove", "delete a model of your own, so that uploads no longer train it")
    .action(lazily(async () => (await import("./commands/models.ts")).models));

  program
    .command("predict")
    .description("apply a model to every row of a file or of the lake, or to some lyrics")
    .argument("[file]", `songs or, for popularity, tracks: ${FORMATS}`)
    .option("--study <name>", "a study that predicts, such as longevity or popularity", DEFAULTS.study)
    .addOption(
      new Option("--all", "fill the table predictions for the lake's own rows").conflicts([
        ...["text", "title", "artist", "year", "explain", "shares", "format"],
        ...["map", "columns", "encoding", "rowPer"],
      ]),
    )
    .option("--text <lyrics>", "the lyrics of one song, instead of a file")
    .option("--title <title>", "with --text: the song's title, for a model that uses it")
    .option("--artist <name>", "with --text: its artist, likewise")
    .option("--year <year>", "with --text: its year, likewise", wholeNumber)
    .option("--explain", "say which words or features drove each prediction")
    .option("--shares <class=share>", "how common each class is here, as in pop=0.7,rap=0.3, or estimate", classShares)
    .addOption(formatOption())
    .addOption(mapOption())
    .addOption(columnsOption())
    .addOption(encodingOption())
    .addOption(rowPerOption())
    .action(lazily(async () => (await import("./commands/predict.ts")).predict));

  program
    .command("similar")
    .description("find the songs nearest to one in the lake, or to some lyrics")
    .argument("[title]", "a song's title, in any case, with or without accents and punctuation")
    .addOption(new Option("--artist <name>", "whose song, where several have the title").conflicts("text"))
    .option("--text <lyrics>", "lyrics to start from, instead of a title")
    .addOption(
      new Option(
        "--by <measure>",
        "words finds covers, theme songs about the same things, sound tracks that sound alike",
      )
        .choices(SIMILARITY_MEASURES)
        .default(DEFAULTS.by),
    )
    .option("--top <n>", "how many songs to list", wholeNumber, DEFAULTS.top)
    .action(lazily(async () => (await import("./commands/similar.ts")).similar));

  program
    .command("search")
    .description("find the songs that have some words in a row")
    .argument("<phrase...>", "in any case; punctuation and line ends do not matter")
    .option("--where <sql>", `only the songs that meet a condition, such as "year >= 2000"`)
    .option("--top <n>", "how many songs to list", wholeNumber, DEFAULTS.top)
    .action(lazily(async () => (await import("./commands/search.ts")).search));

  program
    .command("trend")
    .description("show the share of songs that have a word or a phrase, by year, decade or genre")
    .argument("<terms...>", "words, or phrases in quotes")
    .addOption(new Option("--by <group>", "how to group the songs").choices(TREND_GROUPS).default(DEFAULTS.trendBy))
    .option("--where <sql>", `only the songs that meet a condition, such as "genre = 'country'"`)
    .action(lazily(async () => (await import("./commands/trend.ts")).trend));

  program
    .command("distinctive")
    .description("list the words that set some songs apart")
    .requiredOption("--where <sql>", `which songs, such as "artist = 'Dolly Parton'"`)
    .option("--against <sql>", "which of the other songs to compare them with (default: all)")
    .option("--top <n>", "how many words to list", wholeNumber, DEFAULTS.topWords)
    .action(lazily(async () => (await import("./commands/distinctive.ts")).distinctive));

  program
    .command("serve")
    .description("explore the lake in a browser, and answer apps over HTTP")
    .option("--port <n>", "the port on 127.0.0.1; 0 takes a free one", fromZero, DEFAULTS.port)
    .addOption(workersOption())
    .action(lazily(async () => (await import("./commands/serve.ts")).serve, { createsLake: true }));

  program
    .command("remove")
    .description("delete a source for good, with all its versions")
    .argument("<source>", "its name, as `runs` shows it, or that of its archive")
    .action(lazily(async () => (await import("./commands/remove.ts")).remove));

  program
    .command("rollback")
    .description("bring back a source's version before; a second rollback undoes the first")
    .argument("<source>", "its name, as `sources` shows it, or that of its archive")
    .option("--to <run>", "the run whose version to bring back, as `sources` shows it")
    .action(lazily(async () => (await import("./commands/rollback.ts")).rollback));

  program
    .command("check")
    .description("find missing or cut files, and stale models")
    .action(lazily(async () => (await import("./commands/check.ts")).check));

  program
    .command("rebuild")
    .description("read the landed uploads again with today's rules, and mend what is damaged")
    .argument("[source]", "one source or archive (default: all)")
    .addOption(workersOption())
    .action(lazily(async () => (await import("./commands/rebuild.ts")).rebuild));

  program
    .command("settings")
    .description("show the lake's settings, or change those of a folder")
    .addOption(studiesOption())
    .option(
      "--set <study.key=value>",
      "a study's setting, such as genre.folds=5; no value unsets it (repeatable)",
      pairs,
    )
    .option("--strict", "runs fail where a quality check would warn")
    .option("--no-strict", "they only warn")
    .option("--keep-days <n>", "how long a replaced version stays (at first, 7)", fromZero)
    .option("--reset", "start from the defaults")
    .action(lazily(async () => (await import("./commands/settings.ts")).settings, { createsLake: true }));

  program
    .command("retry")
    .description("finish a failed run, without redoing its finished ranges")
    .argument("<id>", "the run's id, or the start of it")
    .addOption(workersOption())
    .action(lazily(async () => (await import("./commands/retry.ts")).retry));

  program
    .command("collect")
    .description("gather lyrics from Genius for a sample of the songs in the charts table")
    .option("--years <years>", "when the songs entered the charts, as in 1965,1990-1999 (default: all)", years)
    .option("--per-year <n>", "how many songs to sample from each year", wholeNumber, DEFAULTS.perYear)
    .option("--seed <n>", "chooses the sample", fromZero, DEFAULTS.seed)
    .option("--rate <n>", "requests a second, at most 5", rate, DEFAULTS.rate)
    .option("--retry-missing", "look again for the songs that were not found before")
    .addOption(studiesOption())
    .addOption(workersOption())
    .addHelpText("after", COLLECT_HELP)
    .action(lazily(async () => (await import("./commands/collect.ts")).collect));

  return program;
}

function studiesOption(): Option {
  return new Option(
    "--studies <names>",
    `none, or some of ${STUDY_NAMES.join(", ")} (default: all that apply)`,
  ).argParser(list);
}

function sourceOption(): Option {
  return new Option("--source <name>", "count only the rows of this source (repeatable)").argParser(repeated);
}

function formatOption(): Option {
  return new Option("--format <format>", "how to print the rows (default: table)").choices(["table", "csv", "json"]);
}

function mapOption(): Option {
  return new Option("--map <ours=yours>", "which column is which, as in lyrics=paroles (repeatable)").argParser(pairs);
}

function rowPerOption(): Option {
  return new Option("--row-per <unit>", "what a row of lyrics holds (default: told from the first rows)").choices(
    ROW_UNITS,
  );
}

function encodingOption(): Option {
  return new Option("--encoding <name>", "what text that is not UTF-8 is in, such as windows-1251, shift_jis or gbk");
}

function columnsOption(): Option {
  return new Option("--columns <a,b,c>", "the header of a file that has none").argParser(list);
}

function workersOption(): Option {
  return new Option("--workers <n>", "threads on this machine (default: one per core, up to 8)").argParser(wholeNumber);
}

/** An action that opens the lake and calls a command with it, the arguments and the flags. */
function lazily<Args extends unknown[]>(
  load: () => Promise<(session: Session, ...args: Args) => Promise<void>>,
  { createsLake = false }: { createsLake?: boolean } = {},
): (this: Command, ...args: Args) => Promise<void> {
  return async function (...args) {
    const command = await load();
    await withSession(this.optsWithGlobals<SessionFlags>(), createsLake, (session) => command(session, ...args));
  };
}
