import { isLocation, MillraceError, type Origin } from "@millrace/plan";
import { invalidOption, type OptionType } from "./options.ts";

const REFERENCE = /^env:([A-Za-z_]\w*)$/;

/** An option that may hold a secret. It takes any value, because a refusal would show it. */
export const SECRET: OptionType<string> = { wanted: "text", parse: (value) => String(value) };

export function isReference(value: string): boolean {
  return REFERENCE.test(value);
}

/** The value itself, or for `env:NAME`, that variable's. */
export function resolved(value: string): string;
export function resolved(value: string | undefined): string | undefined;
export function resolved(value: string | undefined): string | undefined {
  const name = REFERENCE.exec(value ?? "")?.[1];
  if (name === undefined) return value;
  const found = process.env[name];
  if (found) return found;
  throw new MillraceError("MISSING_ENVIRONMENT", `The environment variable ${name} is not set.`, {
    hint: "Set it for the process that runs the pipeline.",
  });
}

/** SQL text is cached, and shown in messages, so it may only name a secret. */
export function refuseSecretInSql(option: string, value: string | undefined, origin: Origin | undefined): void {
  if (value === undefined || isReference(value) || !origin || !isLocation(origin)) return;
  throw invalidOption(
    option,
    "holds a secret, which doesn't belong in SQL",
    "Put it in an environment variable, and write 'env:NAME'.",
  );
}
