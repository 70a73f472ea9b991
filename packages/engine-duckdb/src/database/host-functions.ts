import type { DuckDBConnection } from "@duckdb/node-api";
import { accumulatorFor, type HostFunction, orderKeyWriter, type Statement } from "@millrace/engine";
import {
  arrayType,
  BINARY,
  BOOLEAN,
  compileExpression,
  type DataType,
  MillraceError,
  type Row,
  structType,
  type Value,
} from "@millrace/plan";
import { argumentFields } from "../dialect/aggregates.ts";
import { itemsOf } from "../dialect/storage.ts";
import { errorAsText } from "./errors.ts";
import { duckdb } from "./library.ts";
import { encoder, rowsOf, storedType } from "./vectors.ts";

/**
 * The functions that one database calls JavaScript for. DuckDB keeps them in its catalog, so a
 * transaction doesn't see one that was defined after it began: there it gets a copy under another name.
 */
export class HostFunctions {
  readonly #outsideTransactions: DuckDBConnection;
  /** Each name, and how many were defined before it. */
  readonly #defined = new Map<string, number>();
  #copies = 0;

  constructor(outsideTransactions: DuckDBConnection) {
    this.#outsideTransactions = outsideTransactions;
  }

  /** For a new connection: defines what a statement calls, and gives the SQL to run. */
  binderFor(connection: DuckDBConnection): (statement: Statement) => string {
    const seen = this.#defined.size;
    return ({ sql, hostFunctions }) =>
      hostFunctions.reduce((text, host) => {
        if (this.#place(host) < seen) return text;
        const copy = `${host.name}_${++this.#copies}`;
        define(connection, copy, host);
        return text.replaceAll(`${host.name}(`, `${copy}(`);
      }, sql);
  }

  #place(host: HostFunction): number {
    const place = this.#defined.get(host.name) ?? this.#defined.size;
    if (place === this.#defined.size) define(this.#outsideTransactions, host.name, host);
    this.#defined.set(host.name, place);
    return place;
  }
}

interface Implementation {
  readonly parameters: readonly DataType[];
  readonly returns: DataType;
  readonly apply: (args: Row) => Value;
}

function define(connection: DuckDBConnection, name: string, host: HostFunction): void {
  const { parameters, returns, apply } = implementation(host);
  const encode = encoder(returns);
  const scalarFunction = duckdb().DuckDBScalarFunction.create({
    name,
    parameterTypes: parameters.map(storedType),
    returnType: storedType(returns),
    specialHandling: true,
    // Otherwise DuckDB might call it before the test that guards it.
    volatile: true,
    mainFunction(info, input, output): void {
      try {
        for (const [index, args] of rowsOf(input, parameters).entries()) output.setItem(index, encode(apply(args)));
        output.flush();
      } catch (error) {
        info.setError(errorAsText(error));
      }
    },
  });
  connection.registerScalarFunction(scalarFunction);
  scalarFunction.destroySync();
}

function implementation(host: HostFunction): Implementation {
  switch (host.kind) {
    case "scalar": {
      const { parameters, body } = host;
      return {
        parameters: parameters.map(({ type }) => type),
        returns: body.type,
        apply: compileExpression(body, parameters),
      };
    }
    case "aggregate": {
      const start = accumulatorFor(host.call);
      const apply = ([rows = null]: Row): Value => {
        const accumulator = start();
        for (const row of itemsOf(rows)) accumulator.add(itemsOf(row));
        return accumulator.result();
      };
      return { parameters: [arrayType(structType(argumentFields(host.call)))], returns: host.call.type, apply };
    }
    case "orderKey": {
      const write = orderKeyWriter(host.type);
      const apply = ([value = null]: Row): Value => (value === null ? null : write(value));
      return { parameters: [host.type], returns: BINARY, apply };
    }
    case "failure": {
      const apply = (): never => {
        throw new MillraceError(host.code, host.message, { hint: host.hint });
      };
      return { parameters: [], returns: BOOLEAN, apply };
    }
  }
}
