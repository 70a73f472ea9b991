#!/usr/bin/env node
import { runCommand } from "./program.ts";

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));
// An update must not die of a closed terminal.
process.stderr.on("error", () => undefined);

const code = await runCommand(process.argv.slice(2));
// Users' code may have left a timer or a connection open, so exit once the output is out.
process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
