import { openDuckdb } from "@millrace/engine-duckdb";
import { conformance } from "../../engine/test/conformance/index.ts";

conformance(openDuckdb);
