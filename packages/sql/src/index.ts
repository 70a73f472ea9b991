export { plainSql, type SqlText, type SqlValue } from "./sql-text.ts";
