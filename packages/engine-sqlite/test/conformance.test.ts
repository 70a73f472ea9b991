import { openSqlite } from "@millrace/engine-sqlite";
import { conformance } from "../../engine/test/conformance/index.ts";

conformance(openSqlite);
