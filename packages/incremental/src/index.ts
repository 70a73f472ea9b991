export * from "./maintenance.ts";
export * from "./technique.ts";
