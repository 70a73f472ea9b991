import { expect, expectOrDrop, expectOrFail, materializedView, read } from "millrace";
import { Bronze } from "./bronze.ts";

export class Silver {
  /** One row for each strike of a known species. A report that was filed twice counts once. */
  @materializedView()
  @expect("speed_reported", "speed_knots IS NOT NULL")
  @expectOrDrop("species_known", "species NOT LIKE 'Unknown%'")
  @expectOrFail("cost_not_negative", "cost >= 0")
  static strikes() {
    return read(Bronze.reports)
      .distinct()
      .select((report) => ({
        flight_date: report["Flight Date"],
        airport: report["Airport Name"],
        phase: report["Phase of flight"],
        species: report["Wildlife Species"],
        damaged: report["Effect Amount of damage"].ne("None"),
        cost: report["Cost Total $"],
        speed_knots: report["Speed IAS in knots"],
      }));
  }
}
