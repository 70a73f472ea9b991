export { analyze } from "./analyze.ts";
export * from "./maintenance.ts";
export * from "./technique.ts";
