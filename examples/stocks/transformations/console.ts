import { appendFlow, avg, configuration, count, createSink, currentTimestamp, readStream } from "millrace";
import { Stocks } from "./stocks.ts";

const outputMode = configuration("print", "nothing");

if (outputMode === "complete" || outputMode === "update") {
  const screen = createSink({ name: "screen", format: "console" });
  appendFlow({ name: "running_average", target: screen, outputMode }, () =>
    readStream(Stocks.prices)
      .groupBy("ticker")
      .agg((day) => ({ days: count(), average_high: avg(day.high) }))
      .withColumns(() => ({ as_of: currentTimestamp() })),
  );
}
