import { type CivilDate, DAY_NAMES, dayOfYear, MONTH_NAMES, weekday } from "./calendar.ts";
import { fractionMicros, zeroPadded } from "./datetime-text.ts";

/** A timestamp, taken apart for formatting. */
export interface Moment {
  readonly days: number;
  readonly date: CivilDate;
  /** Microseconds since midnight. */
  readonly time: number;
}

export type Slot =
  "era" | "year" | "month" | "day" | "dayOfYear" | "hour" | "hourOfHalf" | "half" | "minute" | "second" | "micros";

/** How a field is parsed. `shape` is a regular expression without groups. A `value` of NaN rejects the text. */
export type FieldReader =
  | { readonly slot: Slot; readonly shape: string; readonly value: (text: string) => number }
  | { readonly slot: "zone"; readonly shape: string };

export interface PatternField {
  readonly letters: string;
  readonly write: (moment: Moment) => string;
  /** Absent for a field that Spark can only format. */
  readonly read?: FieldReader;
}

type Behaviour = Omit<PatternField, "letters">;

const QUARTERS: readonly string[] = ["1st quarter", "2nd quarter", "3rd quarter", "4th quarter"];
const ZONE_SHAPE = "[A-Za-z][\\w/]*(?:[+-]\\d\\d?(?::\\d\\d)?|(?:-[A-Za-z_]+)+)?|[+-]\\d\\d:\\d\\d";

/** The field that `count` copies of a letter stand for, if Spark allows it. */
export function patternField(letter: string, count: number): PatternField | undefined {
  const behaviour = dateField(letter, count) ?? timeField(letter, count) ?? zoneField(letter, count);
  return behaviour && { letters: letter.repeat(count), ...behaviour };
}

function numeric(
  slot: Slot,
  count: number,
  width: number,
  get: (moment: Moment) => number,
  value: (text: string) => number = Number,
): Behaviour | undefined {
  if (count > width) return undefined;
  return { write: (moment) => zeroPadded(get(moment), count), read: { slot, shape: `\\d{${count},${width}}`, value } };
}

function named(slot: Slot, names: readonly string[], first: number, get: (moment: Moment) => number): Behaviour {
  const keys = names.map((name) => name.toLowerCase());
  return {
    write: (moment) => names[get(moment) - first] ?? "",
    read: { slot, shape: names.join("|"), value: (text) => keys.indexOf(text.toLowerCase()) + first },
  };
}

function abbreviated(names: readonly string[], count: number): readonly string[] {
  return count === 4 ? names : names.map((name) => name.slice(0, 3));
}

function dateField(letter: string, count: number): Behaviour | undefined {
  if (letter === "y") return count <= 6 ? yearField(count) : undefined;
  if (count > 4) return undefined;
  switch (letter) {
    case "G":
      return named("era", count === 4 ? ["Before Christ", "Anno Domini"] : ["BC", "AD"], 0, ({ date }) =>
        Number(date.year > 0),
      );
    case "M":
    case "L":
      return (
        numeric("month", count, 2, ({ date }) => date.month) ??
        named("month", abbreviated(MONTH_NAMES, count), 1, ({ date }) => date.month)
      );
    case "d":
      return numeric("day", count, 2, ({ date }) => date.day);
    case "D":
      return numeric("dayOfYear", count, 3, ({ days }) => dayOfYear(days));
    case "E": {
      const names = abbreviated(DAY_NAMES, count);
      return { write: ({ days }) => names[weekday(days)] ?? "" };
    }
    case "F":
      return count === 1 ? { write: ({ date }) => String(((date.day - 1) % 7) + 1) } : undefined;
    case "Q":
    case "q":
      return { write: ({ date }) => quarterText(Math.ceil(date.month / 3), count) };
    default:
      return undefined;
  }
}

function quarterText(quarter: number, count: number): string {
  if (count === 4) return QUARTERS[quarter - 1] ?? "";
  return count === 3 ? `Q${quarter}` : zeroPadded(quarter, count);
}

function yearField(count: number): Behaviour | undefined {
  if (count === 2)
    return numeric(
      "year",
      2,
      2,
      ({ date }) => Math.abs(date.year) % 100,
      (text) => 2000 + Number(text),
    );
  const shape = count < 4 ? `-?\\d{${count},9}` : `-?\\d{${count}}|[+-]\\d{${count + 1},9}`;
  return {
    write: ({ date: { year } }) =>
      (year < 0 ? "-" : count >= 4 && year >= 10 ** count ? "+" : "") + zeroPadded(Math.abs(year), count),
    read: { slot: "year", shape, value: Number },
  };
}

function hourOf({ time }: Moment): number {
  return Math.floor(time / 3_600_000_000);
}

/** Reads an hour counted from 1, on a dial whose top is hour 0. */
function dial(top: number): (text: string) => number {
  return (text) => (Number(text) >= 1 && Number(text) <= top ? Number(text) % top : Number.NaN);
}

function timeField(letter: string, count: number): Behaviour | undefined {
  switch (letter) {
    case "a":
      return count === 1 ? named("half", ["AM", "PM"], 0, (moment) => Math.floor(hourOf(moment) / 12)) : undefined;
    case "H":
      return numeric("hour", count, 2, hourOf);
    case "k":
      return numeric("hour", count, 2, (moment) => hourOf(moment) || 24, dial(24));
    case "K":
      return numeric(
        "hourOfHalf",
        count,
        2,
        (moment) => hourOf(moment) % 12,
        (text) => (Number(text) < 12 ? Number(text) : Number.NaN),
      );
    case "h":
      return numeric("hourOfHalf", count, 2, (moment) => hourOf(moment) % 12 || 12, dial(12));
    case "m":
      return numeric("minute", count, 2, ({ time }) => Math.floor(time / 60_000_000) % 60);
    case "s":
      return numeric("second", count, 2, ({ time }) => Math.floor(time / 1_000_000) % 60);
    case "S":
      if (count > 9) return undefined;
      return {
        write: ({ time }) =>
          zeroPadded(time % 1_000_000, 6)
            .padEnd(count, "0")
            .slice(0, count),
        read: { slot: "micros", shape: `\\d{1,${count}}`, value: fractionMicros },
      };
    default:
      return undefined;
  }
}

function zoneField(letter: string, count: number): Behaviour | undefined {
  const zone = (utc: string, shape: string): Behaviour => ({ write: () => utc, read: { slot: "zone", shape } });
  const offsets = ["\\d\\d(?:\\d\\d)?", "\\d{4}", "\\d\\d:\\d\\d", "\\d{4}(?:\\d\\d)?", "\\d\\d:\\d\\d(?::\\d\\d)?"];
  const offset = offsets[count - 1];
  switch (letter) {
    case "V":
      return count === 2 ? zone("UTC", ZONE_SHAPE) : undefined;
    case "z":
      return count <= 4 ? zone(count === 4 ? "Coordinated Universal Time" : "UTC", ZONE_SHAPE) : undefined;
    case "O":
      return count === 1 || count === 4 ? zone("GMT", "GMT(?:[+-]\\d\\d?(?::\\d\\d)?)?") : undefined;
    case "X":
      return offset === undefined ? undefined : zone("Z", `Z|[+-]${offset}`);
    case "x":
      return offset === undefined
        ? undefined
        : zone(count === 1 ? "+00" : count % 2 === 0 ? "+0000" : "+00:00", `[+-]${offset}`);
    case "Z":
      return count <= 3 ? zone("+0000", "[+-]\\d{4}") : zoneField(count === 4 ? "O" : "X", count);
    default:
      return undefined;
  }
}
