import { avg, count, decimal, materializedView, processingTime, read, readStream, streamingTable, z } from "millrace";

const price = decimal(10, 2);
const Day = z.object({ date: z.iso.date(), open: price, high: price, low: price, close: price, volume: z.int() });

export class Stocks {
  /** Daily prices, taken one file at a time. The ticker is the start of the file's name. */
  @streamingTable({ trigger: processingTime("500 milliseconds") })
  static prices() {
    return readStream
      .files("data", { format: "csv", schema: Day, maxFilesPerTrigger: 1 })
      .withColumns((day) => ({ ticker: day._metadata.field("file_name").regexpExtract("^([A-Z]+)_") }));
  }

  @materializedView()
  static average_high() {
    return read(Stocks.prices)
      .groupBy((day) => ({ ticker: day.ticker, year: day.date.year() }))
      .agg((day) => ({ days: count(), average_high: avg(day.high) }));
  }
}
