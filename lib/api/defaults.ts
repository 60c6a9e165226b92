/** The defaults of the library's options, and so of the commands' flags. */
export const DEFAULTS = {
  out: "report.html",
  study: "genre",
  by: "words",
  top: 10,
  topWords: 20,
  trendBy: "year",
  port: 4545,
  perYear: 150,
  seed: 1,
  rate: 2,
} as const;

export const SIMILARITY_MEASURES = ["words", "theme", "sound"] as const;

export const TREND_GROUPS = ["year", "decade", "genre"] as const;

export const SLOWEST_RATE = 0.001;

/** Where a command looks when it is given no lake. The library has no such default. */
export const DEFAULT_LAKE = "./lake";

export const ROW_UNITS = ["song", "line"] as const;
