import { readStream, table, z } from "millrace";

const Report = z.object({
  "Airport Name": z.string(),
  "Aircraft Make Model": z.string(),
  "Effect Amount of damage": z.string(),
  "Flight Date": z.iso.date(),
  "Aircraft Airline Operator": z.string(),
  "Origin State": z.string(),
  "Phase of flight": z.string(),
  "Wildlife Size": z.string(),
  "Wildlife Species": z.string(),
  "Time of day": z.string(),
  "Cost Other": z.int(),
  "Cost Repair": z.int(),
  "Cost Total $": z.int(),
  "Speed IAS in knots": z.int().nullable(),
});

export class Bronze {
  /** Every report of the FAA's Wildlife Strike Database sample, as it was filed. */
  @table()
  static reports() {
    return readStream.files("node_modules/vega-datasets/data/birdstrikes.csv", { format: "csv", schema: Report });
  }
}
