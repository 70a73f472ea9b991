import { describe, expect, it } from "vitest";
import { readRecordedScenarios } from "./outcome.ts";

const recorded = readRecordedScenarios();

describe("the recording of Structured Streaming", () => {
  it("has one batch for each step of a scenario, in order, unless the scenario is meant to be refused", () => {
    for (const { scenario, outcome } of recorded) {
      const steps = "error" in outcome ? undefined : outcome.batches.flatMap(({ step }) => step ?? []);
      expect(steps, scenario.name).toEqual(
        scenario.name.startsWith("refused_") ? undefined : [...scenario.steps.keys()],
      );
    }
  });

  it("names no two scenarios alike", () => {
    expect(new Set(recorded.map(({ scenario }) => scenario.name)).size).toBe(recorded.length);
  });
});
