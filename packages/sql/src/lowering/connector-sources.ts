import { MillraceError, type Plan, parseFields, sameName } from "@millrace/plan";
import type { FunctionCall } from "../syntax/ast.ts";
import { errorAt, placed } from "../syntax/script.ts";
import { namedOptions } from "./file-sources.ts";
import type { Scope } from "./scope.ts";

/** A table function such as `read_kafka(option => value, …)`, whose options are those of its connector, and `schema`. */
export function connectorFunction(
  connector: string,
): (written: FunctionCall, streaming: boolean, scope: Scope) => Plan {
  return (written, streaming, scope) => {
    const { script, binder } = scope;
    if (written.args.length > 0) {
      throw new MillraceError("WRONG_NUM_ARGS", `${written.name} takes only named arguments.`, {
        hint: "Write each as option => value, with backticks round a name that holds a dot.",
      });
    }
    const given = namedOptions(written, scope);
    const again = given.find(({ name }, index) => given.findIndex((one) => sameName(one.name, name)) < index);
    if (again)
      throw errorAt(script, again.at, "INVALID_OPTION", `The option "${again.name}" is set twice.`, "Keep one.");
    const schema = given.find(({ name }) => sameName(name, "schema"));
    const fields = schema && placed(script, schema.at, () => parseFields(schema.value));
    const options = Object.fromEntries(given.filter((one) => one !== schema).map(({ name, value }) => [name, value]));
    return binder.source({ connector, streaming, options, fields, origin: script.locate(written.at) });
  };
}
