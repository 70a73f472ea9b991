export { isTimeWindow, timeBehind } from "../functions/time/time-windows.ts";
export { dropDuplicates, firstOfEach } from "./deduplication.ts";
export { computeSessions, type Sessions, sessionsIn } from "./sessions.ts";
export { refuseStrayTimeWindows } from "./time-windows.ts";
export { withWatermark } from "./watermark.ts";
