import {
  asCondition,
  assign,
  type Binder,
  type CaptureDeclaration,
  type ChangeCapture,
  type Column,
  type ColumnChoice,
  call,
  caseWhen,
  END_AT,
  type Expr,
  freeColumns,
  intLiteral,
  literal,
  MillraceError,
  nameKey,
  newColumn,
  OPERATIONS,
  type Plan,
  passThrough,
  present,
  project,
  type RowExpression,
  START_AT,
  sameName,
  stringLiteral,
  TIMESTAMP,
  typeName,
  unknownName,
  visibleColumns,
  volatilityOf,
} from "@millrace/plan";
import type { Flow } from "../graph.ts";
import { perRow } from "./conform.ts";

/** The source's rows as events: the target's columns, then two hidden ones, the sequence value and the operation. The first is named after the columns that it reads. */
export function changeEvents(source: Plan, capture: CaptureDeclaration, binder: Binder): Plan {
  refuseContradictions(capture);
  const bind = (expression: RowExpression): Expr =>
    perRow(expression(source.columns, binder), "in a CDC flow's options");
  const parts = capture.sequenceBy.map(bind);
  const sequence = sequenceOf(parts);
  const ordering = parts.length > 0 ? freeColumns(sequence) : [];
  if (parts.length > 0 && (volatilityOf(sequence) === "random" || (ordering.length === 0 && !volatilityOf(sequence)))) {
    throw invalid(
      "The sequence value is a constant or is random, so it puts no changes in order.",
      "Name a column. In SQL, quote a name with backticks.",
    );
  }
  // A snapshot's version is no part of its rows: if it were, every row would change with every snapshot.
  const offered = visibleColumns(source).filter(
    (column) =>
      !capture.fromSnapshots || capture.columns?.except === false || !ordering.some(({ id }) => id === column.id),
  );
  const kept = chosen(offered, capture.columns, visibleColumns(source));
  for (const key of capture.keys.map((name) => named(visibleColumns(source), name))) {
    if (!kept.includes(key))
      throw invalid(`The key "${key.name}" is not among the columns to keep.`, "Keep every key.");
    // Refuses a type that can't be compared.
    call("=", [key, key]);
  }
  chosen(kept, capture.trackHistory, kept);
  const branches = (["truncate", "delete"] as const).flatMap((operation) => {
    const condition = operation === "delete" ? capture.applyAsDeletes : capture.applyAsTruncates;
    return condition ? [{ when: asCondition(bind(condition)), result: intLiteral(OPERATIONS[operation]) }] : [];
  });
  const upsert = intLiteral(OPERATIONS.upsert);
  const period = capture.scdType === 1 ? [] : [sequence, literal(null, sequence.type)];
  const hidden = [sequence, branches.length > 0 ? caseWhen(branches, upsert) : upsert];
  return project(source, [
    ...kept.map(passThrough),
    ...period.map((expr, index) => assign(index === 0 ? START_AT : END_AT, expr)),
    ...hidden.map((expr, index) => ({
      column: {
        ...newColumn(index === 0 ? ordering.map(({ name }) => nameKey(name)).join() : "operation", expr.type),
        hidden: true as const,
      },
      expr,
    })),
  ]);
}

export function captureOf(capture: CaptureDeclaration, events: Plan): ChangeCapture {
  const { keys, scdType, ignoreNullUpdates, trackHistory, fromSnapshots, sequenceBy } = capture;
  const input = !fromSnapshots ? "changes" : sequenceBy.length > 0 ? "versioned snapshots" : "timed snapshots";
  const tracked = trackHistory && [trackHistory.except, trackHistory.names.map(nameKey).sort()];
  const { name: sequencedBy, type } = present(events.columns.at(-2), "sequence");
  const signature = JSON.stringify([
    input,
    keys.map(nameKey).sort(),
    typeName(type),
    scdType,
    ignoreNullUpdates,
    tracked,
  ]);
  return { input, keys, scdType, ignoreNullUpdates, trackHistory, signature, sequencedBy };
}

/** The flows into a table of captured changes share its history, so they must all see it alike. */
export function mixedCaptureFault([first, ...others]: readonly Flow[]): MillraceError | undefined {
  const odd = others.find(
    ({ capture }) => capture?.signature !== first?.capture?.signature || (capture && capture.input !== "changes"),
  );
  if (!first || !odd) return undefined;
  return new MillraceError(
    "CONFLICTING_FLOWS",
    `The flows "${first.name}" and "${odd.name}" can't both write "${odd.target}".`,
    {
      hint: "A CDC flow shares its table only with CDC flows of the same keys, sequence type and options. A snapshot flow shares it with none.",
      origin: odd.location,
    },
  );
}

/** Several values order as a struct does: by the first, then by the next. */
function sequenceOf(parts: readonly Expr[]): Expr {
  const [only = literal(0n, TIMESTAMP)] = parts;
  const label = (part: Expr, index: number): Expr =>
    stringLiteral(part.kind === "column" && parts.indexOf(part) === index ? part.name : `col${index + 1}`);
  const sequence =
    parts.length > 1
      ? call(
          "named_struct",
          parts.flatMap((part, index) => [label(part, index), part]),
        )
      : only;
  // Refuses a type that can't be ordered.
  call("<", [sequence, sequence]);
  return sequence;
}

function chosen(offered: readonly Column[], choice: ColumnChoice | undefined, known: readonly Column[]): Column[] {
  const listed = choice?.names.map((name) => named(known, name)) ?? [];
  return choice?.except === false ? listed : offered.filter((column) => !listed.includes(column));
}

function named(columns: readonly Column[], name: string): Column {
  const found = columns.find((column) => sameName(column.name, name));
  if (found) return found;
  throw unknownName(
    "UNKNOWN_COLUMN",
    "column",
    name,
    columns.map((column) => column.name),
  );
}

function refuseContradictions({ keys, scdType, applyAsTruncates, trackHistory }: CaptureDeclaration): void {
  if (keys.length === 0) throw invalid("A CDC flow needs at least one key.", "Name the columns that identify a row.");
  if (scdType === 2 && applyAsTruncates)
    throw invalid("Truncates are for SCD type 1 only.", "Send a delete for each key.");
  if (scdType === 1 && trackHistory)
    throw invalid("Only SCD type 2 tracks history.", "Store it as type 2, or track nothing.");
}

function invalid(message: string, hint: string): MillraceError {
  return new MillraceError("INVALID_CDC_OPTION", message, { hint });
}
