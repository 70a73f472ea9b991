// The only file that loads zod. The others read schemas by their structure, so a user's own copy works too.
import { z } from "zod";
import type { Decimal } from "../expressions/types.ts";

export { z };

/** A DECIMAL column of `precision` digits, `scale` of them after the point. Its values are exact strings: "19.90". */
export function decimal(precision: number, scale?: number): z.ZodType<Decimal, string>;
export function decimal(precision: number, scale = 0): z.ZodType {
  return z.stringFormat(`decimal(${precision},${scale})`, /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i);
}
