export { runOnEngine } from "./evaluation/evaluation.ts";
