import { describe } from "vitest";
import { ENGINES } from "../../../test/engines.ts";
import { randomCases } from "./random-cases.ts";

// The integration suite runs hundreds more.
describe.each(ENGINES)("random queries on $name", (engine) => randomCases(engine, 0, 25));
