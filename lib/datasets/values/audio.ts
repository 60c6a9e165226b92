import type { ColumnFormat, ColumnSample, ReadContext } from "../dataset.ts";
import { readDecimal, readInteger } from "./numbers.ts";

const PITCHES = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
const NO_KEY = -1;
const NOTE = /^([a-g])([#♯]|[b♭])?(?:\/[a-g][#♯b♭])?$/i;
const MAX_BEATS = 32;

const CLOCK = /^(?:(\d{1,2}):)?(\d{1,3}):([0-5]\d(?:\.\d+)?)$/;
const MAX_DURATION_MS = 2 ** 31 - 1;
/** A track of typical length is a number below `typicalBelow` in this unit, and above it in the next. */
const UNITS = [
  { name: "minutes", ms: 60_000, header: /min/i, typicalBelow: 20 },
  { name: "seconds", ms: 1000, header: /(?<!milli)sec|[ _(]s\)?$/i, typicalBelow: 5000 },
];

/** Spotify's pitch class, from that number or from a name such as "C#" or "Db". */
export function readKey(cell: string): number | undefined {
  const note = NOTE.exec(cell);
  if (!note) {
    const key = readDecimal(cell);
    return key !== undefined && (key === NO_KEY || key in PITCHES) ? key : undefined;
  }
  const shift = note[2] ? ("#♯".includes(note[2]) ? 1 : -1) : 0;
  return (PITCHES.indexOf(note[1].toUpperCase()) + shift + PITCHES.length) % PITCHES.length;
}

export function readMode(cell: string): number | undefined {
  if (/^maj(?:or)?$/i.test(cell)) return 1;
  if (/^min(?:or)?$/i.test(cell)) return 0;
  const mode = readDecimal(cell);
  return mode === 0 || mode === 1 ? mode : undefined;
}

export function tonalKey(key: number | null, mode: number | null): string | null {
  return key === null || key === NO_KEY || mode === null ? null : `${PITCHES[key]} ${mode === 1 ? "maj" : "min"}`;
}

/** Beats per bar, from "4" or "4/4". */
export function readTimeSignature(cell: string): number | undefined {
  const beats = readDecimal(cell.replace(/\/[248]$/, ""));
  return beats !== undefined && Number.isInteger(beats) && beats >= 0 && beats <= MAX_BEATS ? beats : undefined;
}

/** The bare id in a Spotify URI or link. */
export function readTrackId(cell: string): string {
  return /^(?:spotify:track:|https?:\/\/open\.spotify\.com\/(?:intl-\w+\/)?track\/)(\w+)/.exec(cell)?.[1] ?? cell;
}

/** Milliseconds, from a number in the column's unit or from "3:45". */
export function readDuration(cell: string, { notation }: ReadContext): number | undefined {
  const clock = CLOCK.exec(cell);
  const unit = UNITS.find(({ name }) => name === notation);
  let ms: number;
  if (clock) ms = ((Number(clock[1] ?? 0) * 60 + Number(clock[2])) * 60 + Number(clock[3])) * 1000;
  else if (unit) ms = (readDecimal(cell) ?? Number.NaN) * unit.ms;
  // No track is shorter than a second, so 240.000 is thousands here, whatever the rest of the column holds.
  else ms = readInteger(cell) ?? readDecimal(cell) ?? Number.NaN;
  return ms >= 0 && ms <= MAX_DURATION_MS ? Math.round(ms) : undefined;
}

/** The unit is the one that the header names. Under a bare "duration", it is the one that gives tracks' lengths. */
export function surveyDurations({ header, cells }: ColumnSample): ColumnFormat {
  const named = UNITS.find((unit) => unit.header.test(header));
  if (named) return { notation: named.name };
  const values = cells.map(readDecimal).filter((value) => value !== undefined);
  const median = values.sort((a, b) => a - b)[values.length >> 1];
  const likely = /^(?:track|song)?[ _]?(?:dur(?:ation)?|length)$/i.test(header)
    ? UNITS.find((unit) => median < unit.typicalBelow)
    : undefined;
  if (!likely) return {};
  return {
    notation: likely.name,
    warning: `"${header}" names no unit. From its values, it was read as ${likely.name}.`,
  };
}
