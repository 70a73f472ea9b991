import { MillraceError } from "../error.ts";
import { nameKey, nearestName } from "../names.ts";
import { basicAggregates } from "./aggregate/basic.ts";
import { collectingAggregates } from "./aggregate/collecting.ts";
import { statisticalAggregates } from "./aggregate/statistics.ts";
import { arrayFunctions } from "./collection/arrays.ts";
import { higherOrderFunctions } from "./collection/higher-order.ts";
import { mapFunctions } from "./collection/maps.ts";
import { memberFunctions } from "./collection/members.ts";
import { sequenceFunction } from "./collection/sequence.ts";
import type { FunctionDefinition } from "./definition.ts";
import { hashFunctions } from "./hash/hashes.ts";
import { jsonFunctions } from "./json/json.ts";
import { bitFunctions } from "./math/bits.ts";
import { randomFunctions, realFunctions } from "./math/real.ts";
import { roundingFunctions } from "./math/rounding.ts";
import { arithmeticFunctions } from "./scalar/arithmetic.ts";
import { comparisonFunctions } from "./scalar/comparison.ts";
import { conditionalFunctions, conversionFunctions } from "./scalar/conditional.ts";
import { encodingFunctions } from "./text/encodings.ts";
import { formattingFunctions } from "./text/formatting.ts";
import { patternFunctions } from "./text/patterns.ts";
import { searchFunctions } from "./text/searching.ts";
import { stringFunctions } from "./text/strings.ts";
import { urlFunctions } from "./text/urls.ts";
import { dateArithmeticFunctions } from "./time/date-arithmetic.ts";
import { dateConversionFunctions } from "./time/date-conversions.ts";
import { datePartFunctions } from "./time/date-parts.ts";
import { intervalFunctions } from "./time/intervals.ts";
import { timeWindowFunctions } from "./time/time-windows.ts";
import { windowFunctions } from "./window-functions.ts";

let byName: Map<string, FunctionDefinition> | undefined;

/** Every function, under the manual's headings. */
export function functionFamilies(): Record<string, FunctionDefinition[]> {
  return {
    Arithmetic: arithmeticFunctions(),
    "Comparison and logic": comparisonFunctions(),
    Conditionals: conditionalFunctions(),
    Conversions: conversionFunctions(),
    Mathematics: [...roundingFunctions(), ...realFunctions()],
    Bits: bitFunctions(),
    "Random values": randomFunctions(),
    "Dates and times": [
      ...datePartFunctions(),
      ...dateArithmeticFunctions(),
      ...dateConversionFunctions(),
      ...intervalFunctions(),
      ...timeWindowFunctions(),
    ],
    Strings: [...stringFunctions(), ...searchFunctions(), ...formattingFunctions()],
    "Encodings and hashes": [...encodingFunctions(), ...urlFunctions(), ...hashFunctions()],
    Patterns: patternFunctions(),
    "Structs and arrays": [...memberFunctions(), ...arrayFunctions(), sequenceFunction()],
    Maps: mapFunctions(),
    "Functions with lambdas": higherOrderFunctions(),
    JSON: jsonFunctions(),
    Aggregates: [...basicAggregates(), ...collectingAggregates(), ...statisticalAggregates()],
    "Window functions": windowFunctions(),
  };
}

function registry(): Map<string, FunctionDefinition> {
  byName ??= new Map(
    Object.values(functionFamilies())
      .flat()
      .flatMap((definition) => [definition.name, ...(definition.aliases ?? [])].map((name) => [name, definition])),
  );
  return byName;
}

/** Looks a function up by its name or an alias, in any case. */
export function findFunction(name: string): FunctionDefinition | undefined {
  return registry().get(nameKey(name));
}

export function allFunctions(): FunctionDefinition[] {
  return [...new Set(registry().values())];
}

/** As `findFunction`, but an unknown name is an error that suggests the nearest. */
export function requireFunction(name: string): FunctionDefinition {
  const definition = findFunction(name);
  if (definition) return definition;
  const known = [...registry()].flatMap(([key, { internal }]) => (internal || !/^\w/.test(key) ? [] : [key]));
  const nearest = nearestName(name, known);
  throw new MillraceError("UNRESOLVED_ROUTINE", `There is no function named "${name}".`, {
    hint: nearest ? `Did you mean "${nearest}"?` : "docs/functions.md lists every built-in function.",
  });
}
