import { DOUBLE } from "../../data-type.ts";
import type { Value } from "../../values/value.ts";
import { takes } from "../arguments.ts";
import type { Accumulator, AggregateFunction, FunctionDefinition } from "../definition.ts";
import { aggregator } from "../entry.ts";

/** Sums of powers of the distances from the running means, which stay accurate where the means are large. */
class Moments {
  count = 0;
  meanX = 0;
  meanY = 0;
  xx = 0;
  xxx = 0;
  xxxx = 0;
  xy = 0;
  yy = 0;

  add(x: number, y: number): void {
    const count = ++this.count;
    const [dx, dy] = [x - this.meanX, y - this.meanY];
    const step = dx / count;
    this.meanX += step;
    this.meanY += dy / count;
    this.xx += dx * (dx - step);
    this.xxx += -3 * step * this.xx + dx * (dx * dx - step * step);
    this.xxxx += -4 * step * this.xxx - 6 * step * step * this.xx + dx * (dx * dx * dx - step * step * step);
    this.xy += dx * (y - this.meanY);
    this.yy += dy * (dy - dy / count);
  }
}

export function statisticalAggregates(): FunctionDefinition[] {
  return [
    statistic("var_samp|variance(x)", "The sample variance.", (m) => ratio(m.xx, m.count - 1)),
    statistic("var_pop(x)", "The population variance.", (m) => m.xx / m.count),
    statistic("stddev_samp|stddev|std(x)", "The sample standard deviation.", (m) =>
      m.count === 1 ? null : Math.sqrt(m.xx / (m.count - 1)),
    ),
    statistic("stddev_pop(x)", "The population standard deviation.", (m) => Math.sqrt(m.xx / m.count)),
    statistic("skewness(x)", "The skewness.", (m) => ratio(Math.sqrt(m.count) * m.xxx, Math.sqrt(m.xx ** 3))),
    statistic("kurtosis(x)", "The excess kurtosis.", (m) => (m.xx === 0 ? null : (m.count * m.xxxx) / m.xx ** 2 - 3)),
    statistic("covar_samp(x, y)", "The sample covariance.", (m) => ratio(m.xy, m.count - 1)),
    statistic("covar_pop(x, y)", "The population covariance.", (m) => m.xy / m.count),
    statistic("corr(x, y)", "Pearson's correlation; NULL if either doesn't vary.", (m) =>
      ratio(m.xy, Math.sqrt(m.xx * m.yy)),
    ),
    statistic("regr_slope(y, x)", "The slope of the least-squares line.", (m) => ratio(m.xy, m.yy)),
    statistic("regr_intercept(y, x)", "The intercept of the least-squares line.", (m) =>
      m.yy === 0 ? null : m.meanX - (m.xy / m.yy) * m.meanY,
    ),
    statistic("regr_r2(y, x)", "The share of y's variance that the line explains.", (m) =>
      m.yy === 0 ? null : (ratio(m.xy ** 2, m.xx * m.yy) ?? 1),
    ),
  ];
}

function ratio(dividend: number, divisor: number): number | null {
  return divisor === 0 ? null : dividend / divisor;
}

/** Rows with a NULL are passed over. In `Moments`, x is the first argument, whatever the function calls it. */
function statistic(heading: string, summary: string, finish: (moments: Moments) => number | null): AggregateFunction {
  return aggregator(heading, summary, takes([DOUBLE], DOUBLE), (): Accumulator => {
    const moments = new Moments();
    return {
      add([x, y = 0]: readonly Value[]): void {
        if (typeof x === "number" && typeof y === "number") moments.add(x, y);
      },
      result: () => (moments.count === 0 ? null : finish(moments)),
    };
  });
}
