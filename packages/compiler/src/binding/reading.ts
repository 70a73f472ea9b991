import {
  CHANGE_FEED_FIELDS,
  type ChangeHandling,
  type Field,
  MillraceError,
  type Origin,
  type Plan,
  sameName,
  tableNode,
  withFreshColumns,
} from "@millrace/plan";

/** Spark's limit. Each view deepens the plan of every reader. */
export const MAX_VIEW_DEPTH = 100;

export interface StoredTable {
  readonly name: string;
  readonly fields: readonly Field[];
}

export interface BoundView {
  readonly name: string;
  readonly plan: Plan;
  readonly streaming: boolean;
}

export function readTable({ name, fields }: StoredTable, stream: ChangeHandling | undefined, origin?: Origin): Plan {
  if (stream === undefined) return tableNode(name, fields, { kind: "current" });
  if (stream !== "feed") return tableNode(name, fields, { kind: "stream", changes: stream });
  const taken = fields.find((field) => CHANGE_FEED_FIELDS.some((added) => sameName(added.name, field.name)));
  if (taken) {
    throw new MillraceError("DUPLICATE_COLUMN", `The change feed of "${name}" would have "${taken.name}" twice.`, {
      hint: `Rename that column in "${name}".`,
      origin,
    });
  }
  return tableNode(name, [...fields, ...CHANGE_FEED_FIELDS], { kind: "stream", changes: stream });
}

export function readView(view: BoundView, stream: ChangeHandling | undefined, origin?: Origin): Plan {
  const { name, plan, streaming } = view;
  if (streaming && stream === undefined) {
    throw new MillraceError("STREAM_READ_AS_BATCH", `The view "${name}" is a stream, and is read here as a batch.`, {
      hint: `Read it with readStream, or as STREAM(${name}) in SQL.`,
      origin,
    });
  }
  if (!streaming && stream !== undefined) {
    throw new MillraceError("BATCH_READ_AS_STREAM", `The view "${name}" is a batch, and is read here as a stream.`, {
      hint: "Read it with read, or without STREAM in SQL. Or make the view's own query a stream.",
      origin,
    });
  }
  if (stream === "skip" || stream === "feed") {
    throw new MillraceError(
      "VIEW_HAS_NO_CHANGES",
      `The view "${name}" is not stored, so it has no changes to ${stream === "skip" ? "skip" : "read"}.`,
      {
        hint: "Set the option where the view reads its table.",
        origin,
      },
    );
  }
  return withFreshColumns(plan);
}

export function viewsTooDeep(name: string, origin: Origin | undefined): MillraceError {
  return new MillraceError("VIEWS_TOO_DEEP", `Views are nested more than ${MAX_VIEW_DEPTH} deep at "${name}".`, {
    hint: "Make one of them a table.",
    origin,
  });
}

/** `path` starts and ends with the same dataset. */
export function cycleError(path: readonly string[], origin: Origin | undefined): MillraceError {
  return new MillraceError("DEPENDENCY_CYCLE", `"${path[0]}" depends on itself: ${path.join(" → ")}.`, {
    hint: "Each dataset here reads the next. Remove one of those reads.",
    origin,
  });
}

export function undeclaredDataset(name: string | undefined, origin: Origin | undefined): MillraceError {
  const subject = name === undefined ? "This dataset" : `The dataset "${name}"`;
  return new MillraceError("UNKNOWN_DATASET", `${subject} is not one of the pipeline's definitions.`, {
    hint: "Declare it at the top level of a file in the project's libraries, or pass it with the other definitions.",
    origin,
  });
}
