import { avg, count, materializedView, read, sql, sum, when } from "millrace";
import { Silver } from "./silver.ts";

export class Gold {
  /** How often each species is struck, and what that costs. */
  @materializedView()
  static by_species() {
    return read(Silver.strikes)
      .groupBy("species")
      .agg((strike) => ({
        strikes: count(),
        damaging: sum(when(strike.damaged, 1).otherwise(0)),
        total_cost: sum(strike.cost),
        mean_knots: avg(strike.speed_knots).round(1),
      }));
  }

  @materializedView()
  static costliest_species() {
    return sql`SELECT * FROM ${Gold.by_species} ORDER BY total_cost DESC LIMIT 10`;
  }

  @materializedView()
  static by_year() {
    return read(Silver.strikes)
      .groupBy((strike) => ({ year: strike.flight_date.year() }))
      .agg((strike) => ({ strikes: count(), total_cost: sum(strike.cost) }));
  }
}
