import { count, countDistinct, readStream, sessionWindow, streamingTable, window, z } from "millrace";

const Click = z.object({ id: z.int(), visitor: z.string(), page: z.string(), ts: z.date() });

export class Site {
  /** Each click once. One that is over a minute late goes to the quarantine. */
  @streamingTable()
  static clicks() {
    return readStream
      .files("data", { format: "json", schema: Click, maxFilesPerTrigger: 1 })
      .withWatermark("ts", "1 minute")
      .dropDuplicates("id", "ts");
  }

  /** A visit ends after two minutes with no click, and is written once it can't grow. */
  @streamingTable()
  static sessions() {
    return readStream(Site.clicks)
      .withWatermark("ts", "1 minute")
      .groupBy((click) => ({ visitor: click.visitor, visit: sessionWindow(click.ts, "2 minutes") }))
      .agg((click) => ({ clicks: count(), pages: countDistinct(click.page) }))
      .withColumns((row) => ({ began: row.visit.field("start"), ended: row.visit.field("end") }))
      .drop("visit");
  }

  /** The latest minutes are there too, and are revised as their clicks arrive. */
  @streamingTable({ outputMode: "update" })
  static per_minute() {
    return readStream(Site.clicks)
      .withWatermark("ts", "1 minute")
      .groupBy((click) => ({ span: window(click.ts, "1 minute") }))
      .agg(() => ({ clicks: count() }))
      .select((row) => ({ minute: row.span.field("start"), clicks: row.clicks }));
  }
}
