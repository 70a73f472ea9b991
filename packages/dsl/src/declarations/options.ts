import { type Declaration, OUTPUT_MODES, type OutputMode, type PacingDeclaration, type Schedule } from "@millrace/plan";
import { asText, invalidOption, isPlainObject, Options } from "../arguments.ts";
import type { Written } from "./decorator.ts";
import { StreamTrigger } from "./triggers.ts";

export interface NamingOptions {
  /** Defaults to the name of the method or the exported constant. */
  readonly name?: string;
  /** Defaults to the definition's doc comment. */
  readonly comment?: string;
  /** Change it to declare a change that the code doesn't show, such as a new model behind a URL. */
  readonly version?: string | number;
}

export interface RefreshOptions {
  /** The name that it had before. Its rows and checkpoint are kept. */
  readonly renamedFrom?: string;
  /** Settings for this definition alone, such as `pipelines.trigger.interval`. */
  readonly conf?: Readonly<Record<string, string | number | boolean>>;
  /** A cron expression, in UTC unless a time zone is given. */
  readonly schedule?: string | { readonly cron: string; readonly timezone?: string };
}

export interface StreamOptions {
  /** When batches start: `processingTime`, `availableNow`, `once` or `continuous`. */
  readonly trigger?: StreamTrigger;
  /** What an aggregate emits: each group once it closes (the default), those that a batch touched, or all. */
  readonly outputMode?: OutputMode;
}

export const NAMING_OPTIONS = ["name", "comment", "version"] as const;
export const REFRESH_OPTIONS = ["renamedFrom", "conf", "schedule"] as const;
export const STREAM_OPTIONS = ["trigger", "outputMode"] as const;

type Naming = Pick<Declaration, "name" | "origin" | "comment" | "version" | "renamedFrom">;

export function naming({ name, origin }: Written, options: Options): Naming {
  if (options.text("name") !== undefined) asText(name, "A name");
  const version = options.value("version");
  return {
    name,
    origin,
    comment: options.text("comment"),
    version: typeof version === "number" ? String(version) : options.text("version"),
    renamedFrom: options.text("renamedFrom"),
  };
}

export function pacing(options: Options): PacingDeclaration {
  const [trigger, schedule] = [options.value("trigger"), options.value("schedule")];
  return {
    conf: options.settings("conf"),
    trigger: trigger === undefined ? undefined : StreamTrigger.resolve(trigger),
    schedule: schedule === undefined ? undefined : scheduleOf(schedule),
  };
}

export function outputModeOf(options: Options): OutputMode | undefined {
  const given = options.text("outputMode");
  const mode = OUTPUT_MODES.find((one) => one === given);
  if (mode === given) return mode;
  throw invalidOption("outputMode", '"append", "update" or "complete"', given);
}

function scheduleOf(value: unknown): Schedule {
  if (typeof value === "string") return { cron: value };
  if (!isPlainObject(value)) throw invalidOption("schedule", "a cron expression or { cron, timezone }", value);
  const options = new Options("schedule", value, ["cron", "timezone"]);
  return { cron: asText(options.value("cron"), "A schedule's cron"), timezone: options.text("timezone") };
}
