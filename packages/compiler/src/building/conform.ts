import {
  type Assignment,
  asCondition,
  assign,
  atOrigin,
  type Binder,
  type Column,
  type ColumnDeclaration,
  call,
  type DatasetDeclaration,
  type Expectation,
  type ExpectationDeclaration,
  type Expr,
  type Field,
  keepColumns,
  literal,
  MillraceError,
  nameKey,
  newColumn,
  type Plan,
  passThrough,
  present,
  project,
  refuseAggregates,
  refuseWindows,
  storeAs,
  typeName,
  unknownName,
  visibleColumns,
} from "@millrace/plan";

/** The rows of a query as exactly the dataset's fields: matched by name, with generated columns computed. Hidden columns follow. */
export function conform(
  output: Plan,
  dataset: string,
  fields: readonly Field[],
  declared: readonly ColumnDeclaration[],
  binder: Binder,
): Plan {
  const generators = new Map(declared.map((column) => [nameKey(column.name), column.generated]));
  const given = new Map(visibleColumns(output).map((column) => [nameKey(column.name), column]));
  const known = new Set(fields.map((field) => nameKey(field.name)));
  for (const [key, { name }] of given) {
    if (generators.get(key)) {
      throw new MillraceError("GENERATED_COLUMN_GIVEN", `Column "${name}" of "${dataset}" is generated.`, {
        hint: "Leave it out of the query.",
      });
    }
    if (known.has(key)) continue;
    const names = fields.map((field) => field.name);
    throw unknownName("UNKNOWN_COLUMN", `declared column of "${dataset}"`, name, names);
  }
  const plainFields = fields.filter((field) => !generators.get(nameKey(field.name)));
  const carried = output.columns.filter(({ hidden }) => hidden).map(passThrough);
  const plain = projected(output, [
    ...plainFields.map((field) => stored(dataset, field, given.get(nameKey(field.name)) ?? absent(dataset, field))),
    ...carried,
  ]);
  if (plainFields.length === fields.length) return plain;
  const items = fields.map((field) => {
    const generate = generators.get(nameKey(field.name));
    if (!generate) return passThrough(present(plain.columns[plainFields.indexOf(field)], "column"));
    return stored(dataset, field, perRow(generate(plain.columns, binder), "in a generated column"));
  });
  return project(plain, [...items, ...carried]);
}

function projected(input: Plan, items: readonly Assignment[]): Plan {
  if (items.some((item) => item.expr !== item.column)) return project(input, items);
  return keepColumns(
    input,
    items.map((item) => item.column),
  );
}

function absent(dataset: string, { name, type, required }: Field): Expr {
  if (!required) return literal(null, type);
  throw new MillraceError("MISSING_COLUMN", `Column "${name}" of "${dataset}" is NOT NULL, and this query lacks it.`, {
    hint: "Select it, or let it be NULL.",
  });
}

function stored(dataset: string, { name, type }: Field, value: Expr): Assignment {
  if (value.type === type) return assign(name, value);
  try {
    return { column: newColumn(name, type), expr: storeAs(value, type) };
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    const message = `Column "${name}" of "${dataset}" is ${typeName(type)}, and can't store ${typeName(value.type)}.`;
    throw new MillraceError(error.code, message, { hint: error.hint ?? "Cast it in the query." });
  }
}

export function perRow(expr: Expr, place: string): Expr {
  refuseAggregates(expr, place);
  refuseWindows(expr, place);
  return expr;
}

export function bindExpectation(rule: ExpectationDeclaration, columns: readonly Column[], binder: Binder): Expectation {
  const { name, action, failAbove, origin } = rule;
  const predicate = atOrigin(origin, () => asCondition(perRow(rule.predicate(columns, binder), "in an expectation")));
  return { name, action, predicate, failAbove, origin };
}

/** The dataset's expectations, after one that fails the batch for each NOT NULL column. */
export function rulesOf(declaration: DatasetDeclaration, fields: readonly Field[]): ExpectationDeclaration[] {
  const notNull = (field: Field, index: number): ExpectationDeclaration => ({
    name: `${field.name} IS NOT NULL`,
    action: "fail",
    predicate: (columns) => call("isnotnull", [present(columns[index], "column")]),
    origin: declaration.origin,
  });
  return [
    ...fields.flatMap((field, index) => (field.required ? [notNull(field, index)] : [])),
    ...declaration.expectations,
  ];
}
