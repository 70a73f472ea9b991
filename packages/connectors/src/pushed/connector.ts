import { MillraceError, type Source, type SourceRequest } from "@millrace/plan";
import type { Connector, SourceReader } from "../connector.ts";
import { NAME, readOptions } from "../options.ts";

/** Rows that an application pushes. They live in the engine's log, so the runtime reads them. */
export const pushedConnector: Connector = {
  async describe(request: SourceRequest): Promise<Source> {
    const { name } = readOptions("pushed source", { name: NAME }, request.options);
    if (!request.fields) {
      throw new MillraceError("SCHEMA_REQUIRED", "Pushed rows need a schema.", { hint: "Declare their columns." });
    }
    return {
      connector: "pushed",
      streaming: request.streaming,
      identity: name === undefined ? "pushed" : `pushed:${name.toLowerCase()}`,
      options: name === undefined ? {} : { name },
      settings: {},
      fields: request.fields,
      hiddenFields: [],
      watchable: true,
      check: request.check,
      origin: request.origin,
    };
  },

  open(): SourceReader {
    throw new Error("Internal error: pushed rows are read by the runtime");
  },
};
