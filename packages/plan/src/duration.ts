import { MillraceError } from "./error.ts";

const UNIT_SPELLINGS: readonly (readonly [RegExp, number])[] = [
  [/^(ms|milliseconds?)$/, 1],
  [/^(s|seconds?)$/, 1000],
  [/^(m|minutes?)$/, 60_000],
  [/^(h|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
];

/** Milliseconds in text such as "10 seconds" or "500ms". */
export function parseDuration(text: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)\s*([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const unitMs = UNIT_SPELLINGS.find(([spelling]) => spelling.test(unit))?.[1];
  const milliseconds = Number((Number(amount) * (unitMs ?? Number.NaN)).toPrecision(15));
  if (Number.isSafeInteger(milliseconds)) return milliseconds;
  throw new MillraceError("INVALID_INTERVAL", `"${text}" is not an interval: ${whyNotDuration(text.trim())}.`, {
    hint: 'Write a number and millisecond, second, minute, hour or day, such as "10 seconds" or "500ms".',
  });
}

function whyNotDuration(text: string): string {
  if (text.startsWith("-")) return "it is negative";
  if (/^[\d.]+$/.test(text)) return "it has no unit";
  if (/month|year/i.test(text)) return "months and years have no fixed length";
  return "it is not a whole number of milliseconds in a known unit";
}

/** The duration in the largest unit that divides it, as `parseDuration` reads it. */
export function formatDuration(milliseconds: number): string {
  const units = [
    ["day", 86_400_000],
    ["hour", 3_600_000],
    ["minute", 60_000],
    ["second", 1000],
  ] as const;
  const [unit, size] = units.find(([, length]) => milliseconds > 0 && milliseconds % length === 0) ?? [
    "millisecond",
    1,
  ];
  const amount = milliseconds / size;
  return `${amount} ${unit}${amount === 1 ? "" : "s"}`;
}
