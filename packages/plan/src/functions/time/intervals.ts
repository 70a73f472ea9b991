import {
  DAY_TIME_INTERVAL,
  type DataType,
  decimalType,
  INT,
  isFloating,
  YEAR_MONTH_INTERVAL,
} from "../../data-type.ts";
import type { Call } from "../../expression.ts";
import { asDecimalType } from "../../values/common-type.ts";
import { divideRounding, powerOfTen } from "../../values/decimal.ts";
import type { OverForms } from "../../values/form.ts";
import { intervalValue, UNIT_SIZES } from "../../values/interval.ts";
import { anything, numeric, takes, typeAt } from "../arguments.ts";
import type { FunctionDefinition, ScalarFunction } from "../definition.ts";
import { INTERNAL, plain, scalar } from "../entry.ts";
import { divideByZero, overflow } from "../failure.ts";

type Amount = bigint | number;

export function intervalFunctions(): FunctionDefinition[] {
  const { day, hour, minute } = UNIT_SIZES;
  return [
    plain(
      "make_dt_interval([days[, hours[, minutes[, seconds]]]])",
      "A day-time interval.",
      [INT, INT, INT, decimalType(18, 6)],
      DAY_TIME_INTERVAL,
      (days = 0, hours = 0, minutes = 0, micros: bigint = 0n) =>
        fitted(BigInt(days) * day + BigInt(hours) * hour + BigInt(minutes) * minute + micros, DAY_TIME_INTERVAL),
    ),
    plain(
      "make_ym_interval([years[, months]])",
      "A year-month interval.",
      [INT],
      YEAR_MONTH_INTERVAL,
      (years = 0, months = 0) => fitted(BigInt(years * 12 + months), YEAR_MONTH_INTERVAL),
    ),
    scaling("multiply_interval", false),
    scaling("divide_interval", true),
  ];
}

function fitted(amount: bigint | undefined, type: DataType): Amount {
  const value = amount === undefined ? undefined : intervalValue(amount, type);
  if (value === undefined) throw overflow(type);
  return value;
}

function scaling(name: string, dividing: boolean): ScalarFunction {
  const resolve = takes([anything, numeric], ({ kind }) =>
    kind === "yearMonthInterval" ? YEAR_MONTH_INTERVAL : DAY_TIME_INTERVAL,
  );
  return scalar(
    `${name}(interval, number)`,
    "The interval, scaled and rounded half up.",
    resolve,
    (at) => scaler(at, dividing),
    INTERNAL,
  );
}

function scaler(at: Call, dividing: boolean): OverForms {
  const floating = isFloating(typeAt(at, 1));
  const one = powerOfTen(asDecimalType(typeAt(at, 1)).scale);
  const scaled = (amount: Amount, factor: Amount): bigint | undefined => {
    if (!floating)
      return dividing
        ? divideRounding(BigInt(amount) * one, BigInt(factor))
        : divideRounding(BigInt(amount) * BigInt(factor), one);
    const result = dividing ? Number(amount) / Number(factor) : Number(amount) * Number(factor);
    return Number.isFinite(result) ? BigInt(Math.sign(result) * Math.round(Math.abs(result))) : undefined;
  };
  return (amount: Amount, factor: Amount) => {
    if (dividing && Number(factor) === 0) throw divideByZero("INTERVAL_DIVIDED_BY_ZERO");
    return fitted(scaled(amount, factor), at.type);
  };
}
