import {
  type Binder,
  type CaptureDeclaration,
  type ColumnDeclaration,
  call,
  caseWhen,
  END_AT,
  type Expectation,
  type Expr,
  freeColumns,
  intLiteral,
  MillraceError,
  OPERATIONS,
  type Origin,
  type Plan,
  present,
  START_AT,
  sameName,
  sameType,
  TRUE,
  typeName,
} from "@millrace/plan";

// A target's rules and generated columns see arriving changes, not the rows that result. Where the two would
// differ, the definition is refused.

/** Refuses declared columns that the capture can't fill rightly. `events` has the target's columns. */
export function refuseUnfitColumns(
  capture: CaptureDeclaration,
  events: Plan,
  declared: readonly ColumnDeclaration[],
  binder: Binder,
): void {
  const { type } = present(events.columns.at(-2), "sequence");
  const mistyped = events.columns.find((column) => isPeriod(capture, column.name) && !sameType(column.type, type));
  if (mistyped) {
    const message = `${mistyped.name} is declared as ${typeName(mistyped.type)}, and the sequence values are ${typeName(type)}.`;
    throw unfit(message, "Give both the same type.");
  }
  for (const { name, generated } of declared) {
    if (generated && (capture.ignoreNullUpdates || readsPeriod(capture, generated(events.columns, binder)))) {
      const cause = capture.ignoreNullUpdates ? "NULL updates are ignored" : "it reads a version's period";
      throw unfit(
        `The generated column "${name}" can't be computed from one change, as ${cause}.`,
        "Compute it in a view over the table.",
      );
    }
  }
}

/** The expectation as it applies to events. A delete has only its key, and a truncate nothing, so they pass what they can't meet. */
export function forEvents(rule: Expectation, capture: CaptureDeclaration, events: Plan, binder: Binder): Expectation {
  const { name, action, predicate, origin } = rule;
  if (readsPeriod(capture, predicate, [END_AT])) {
    throw unfit(
      `The expectation "${name}" reads ${END_AT}, which an arriving change doesn't have.`,
      "Put it on a view over the table.",
      origin,
    );
  }
  if (capture.fromSnapshots && action === "drop") {
    const hint = "Let it warn or fail. If such keys are meant to be deleted, filter the source.";
    throw unfit(`The expectation "${name}" would drop rows from snapshots, and so delete their keys.`, hint, origin);
  }
  const readsKeysAlone = freeColumns(predicate).every((column) =>
    capture.keys.some((key) => sameName(key, column.name)),
  );
  if (capture.ignoreNullUpdates && !readsKeysAlone && action !== "warn") {
    binder.warn(
      "EXPECTATION_SEES_PARTIAL_ROWS",
      `The rule "${name}" is checked on each change, with the NULLs that mean "unchanged".`,
      {
        hint: "Let it pass NULL, or put it on a view over the table.",
        origin,
      },
    );
  }
  const applies = call(readsKeysAlone ? "<=" : "=", [
    present(events.columns.at(-1), "operation"),
    intLiteral(OPERATIONS.upsert),
  ]);
  return { ...rule, predicate: caseWhen([{ when: applies, result: predicate }], TRUE) };
}

function isPeriod({ scdType }: CaptureDeclaration, column: string, ends = [START_AT, END_AT]): boolean {
  return scdType === 2 && ends.some((end) => sameName(end, column));
}

function readsPeriod(capture: CaptureDeclaration, expr: Expr, ends?: string[]): boolean {
  return freeColumns(expr).some(({ name }) => isPeriod(capture, name, ends));
}

function unfit(message: string, hint: string, origin?: Origin): MillraceError {
  return new MillraceError("INVALID_CDC_TARGET", message, { hint, origin });
}
