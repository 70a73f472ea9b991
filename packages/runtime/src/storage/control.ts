import { connectLocally, type LocalServer, serveLocally } from "@millrace/engine";
import type { Push, PushResult } from "../logs/pushed-log.ts";
import type { PipelineStatus } from "../reading/status.ts";
import type { Holder } from "./holder.ts";

const SERVICE = "control";

/** What other processes may ask of the one that holds a pipeline. */
export interface Control {
  /** `status` is absent unless the holder keeps running, and so knows more than is stored. */
  describe(): Promise<{ readonly holder: Holder; readonly status: PipelineStatus | undefined }>;
  /** Asks the update to stop, and answers at once. */
  stop(): Promise<Holder>;
  push(push: Push): Promise<PushResult>;
}

type Request = { readonly kind: "describe" | "stop" } | { readonly kind: "push"; readonly push: Push };

export function serveControl(storage: string, control: Control): Promise<LocalServer> {
  return serveLocally<Request>(storage, SERVICE, () => ({
    answer: (request) => (request.kind === "push" ? control.push(request.push) : control[request.kind]()),
  }));
}

/** Uses the holder's control. Gives nothing if no process answers. */
export async function askHolder<T>(storage: string, use: (control: Control) => Promise<T>): Promise<T | undefined> {
  const client = await connectLocally<Request>(storage, SERVICE);
  if (!client) return undefined;
  return use({
    describe: () => client.ask({ kind: "describe" }),
    stop: () => client.ask({ kind: "stop" }),
    push: (push) => client.ask({ kind: "push", push }),
  }).finally(() => client.close());
}
