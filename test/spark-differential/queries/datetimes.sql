-- Dates, timestamps and intervals.

-- name: fn_date_parts
SELECT id, year(d), quarter(d), month(d), day(d), dayofmonth(d) FROM times;

-- name: fn_date_parts_of_timestamp
SELECT id, year(ts), month(ts), day(ts) FROM times;

-- name: fn_weekdays
SELECT id, dayofweek(d), weekday(d), dayofyear(d), weekofyear(d) FROM times;

-- name: fn_day_and_month_names
SELECT id, dayname(d), monthname(d) FROM times;

-- name: fn_time_parts
SELECT id, hour(ts), minute(ts), second(ts), hour(d) FROM times;

-- name: extract_date_fields
SELECT id, extract(YEAR FROM d), extract(QUARTER FROM d), extract(MONTH FROM d), extract(WEEK FROM d),
  extract(DAY FROM d)
FROM times;

-- name: extract_week_fields
SELECT id, extract(DOW FROM d), extract(DAYOFWEEK_ISO FROM d), extract(DOY FROM d), extract(YEAROFWEEK FROM d)
FROM times;

-- name: extract_time_fields
SELECT id, extract(HOUR FROM ts), extract(MINUTE FROM ts), extract(SECOND FROM ts) FROM times;

-- name: fn_date_part
SELECT id, date_part('year', ts), datepart('MON', d), date_part('seconds', ts) FROM times;

-- name: fn_date_add
SELECT id, date_add(d, n), date_sub(d, n), dateadd(d, 1), date_add(ts, 1) FROM times;

-- name: date_plus_days
SELECT id, d + n, d - 1, 1 + d FROM times;

-- name: fn_datediff
SELECT id, datediff(d, e), datediff(ts, us), date_diff(e, d) FROM times;

-- name: fn_datediff_unit
SELECT id, datediff(DAY, ts, us), datediff(MONTH, d, e) FROM times;

-- name: fn_add_months
SELECT id, add_months(d, n), add_months(d, -12), add_months(e, 1) FROM times;

-- name: fn_months_between
SELECT id, months_between(d, e), months_between(ts, us) FROM times;

-- name: fn_months_between_unrounded
SELECT id, months_between(d, e, false) FROM times;

-- name: fn_last_day
SELECT id, last_day(d), last_day(e) FROM times;

-- name: fn_next_day
SELECT id, next_day(d, 'Mon'), next_day(d, 'THURSDAY'), next_day(d, 'su') FROM times;

-- name: fn_trunc
SELECT id, trunc(d, 'year'), trunc(d, 'QUARTER'), trunc(d, 'MM'), trunc(d, 'week') FROM times;

-- name: fn_date_trunc_calendar
SELECT id, date_trunc('YEAR', ts), date_trunc('quarter', ts), date_trunc('month', ts), date_trunc('week', ts)
FROM times;

-- name: fn_date_trunc_clock
SELECT id, date_trunc('day', ts), date_trunc('HOUR', ts), date_trunc('minute', ts), date_trunc('second', ts),
  date_trunc('millisecond', ts)
FROM times;

-- name: fn_date_trunc_of_date
SELECT id, date_trunc('month', d) FROM times;

-- name: fn_date_format_numeric
SELECT id, date_format(ts, 'yyyy-MM-dd HH:mm:ss'), date_format(d, 'd/M/yy'), date_format(d, 'yyyyMMdd') FROM times;

-- name: fn_date_format_names
SELECT id, date_format(d, 'E EEEE MMM MMMM'), date_format(ts, 'h:mm a') FROM times;

-- name: fn_date_format_fractions
SELECT id, date_format(ts, 'ss.S'), date_format(ts, 'ss.SSS'), date_format(ts, 'ss.SSSSSS') FROM times;

-- name: fn_date_format_quoted
SELECT id, date_format(ts, "yyyy-MM-dd'T'HH:mm:ssXXX"), date_format(ts, "D 'of' yyyy, 'Q'Q, Z") FROM times;

-- name: fn_to_date
SELECT id, to_date(s) FROM datelike WHERE id <= 9;

-- name: fn_to_date_of_timestamp
SELECT id, to_date(ts), to_timestamp(d) FROM times;

-- name: fn_to_date_pattern
SELECT to_date(s, 'dd/MM/yyyy') FROM VALUES ('29/02/2024'), ('31/12/1969'), (NULL) AS v(s);

-- name: fn_to_date_names
SELECT to_date(s, 'd MMM yy') FROM VALUES ('5 Mar 24'), ('31 DEC 99') AS v(s);

-- name: fn_to_timestamp
SELECT id, to_timestamp(s) FROM datelike WHERE id <= 9;

-- name: fn_to_timestamp_pattern
SELECT to_timestamp(s, 'M/d/yyyy h:mm a') FROM VALUES ('2/29/2024 12:05 AM'), ('12/31/1969 12:59 PM'), (NULL) AS v(s);

-- name: fn_to_timestamp_offset
SELECT to_timestamp(s, "yyyy-MM-dd'T'HH:mm:ss.SSSXXX")
FROM VALUES ('2024-01-01T00:30:00.250+01:00'), ('2024-01-01T00:30:00.5Z') AS v(s);

-- name: fn_to_timestamp_of_number
SELECT id, to_timestamp(i) FROM nums;

-- name: fn_try_to_timestamp
SELECT s, try_to_timestamp(s), try_to_timestamp(s, 'MM/dd/yyyy') FROM datelike;

-- name: fn_try_to_date
SELECT s, try_to_date(s), try_to_date(s, 'MM/dd/yyyy') FROM datelike;

-- name: fn_from_unixtime
SELECT id, from_unixtime(b), from_unixtime(i, 'yyyy/MM/dd HH:mm') FROM nums;

-- name: fn_from_unixtime_millis
SELECT id, from_unixtime(b / 1000), to_date(from_unixtime(b)) FROM nums;

-- name: fn_unix_timestamp
SELECT id, unix_timestamp(ts), unix_timestamp(d), to_unix_timestamp(us) FROM times;

-- name: fn_unix_timestamp_text
SELECT id, unix_timestamp(CAST(us AS STRING)), unix_timestamp(CAST(d AS STRING), 'yyyy-MM-dd') FROM times;

-- name: fn_unix_units
SELECT id, unix_seconds(ts), unix_millis(ts), unix_micros(ts), unix_date(d) FROM times;

-- name: fn_timestamp_from_units
SELECT id, timestamp_seconds(b), timestamp_millis(b), timestamp_micros(b), date_from_unix_date(i) FROM nums;

-- name: fn_timestamp_seconds_fraction
SELECT id, timestamp_seconds(m), timestamp_seconds(d) FROM nums;

-- name: fn_make_date
SELECT id, make_date(2000 + n, id, 28) FROM times;

-- name: fn_make_timestamp
SELECT id, make_timestamp(2024, 2, 29, id, 30, 15.25), make_timestamp(1969 + n, 12, 31, 23, 59, 60) FROM times;

-- name: fn_from_utc_timestamp
SELECT id, from_utc_timestamp(ts, 'America/New_York'), from_utc_timestamp(ts, '+05:30') FROM times;

-- name: fn_to_utc_timestamp
SELECT id, to_utc_timestamp(ts, 'Europe/Berlin') FROM times;

-- name: fn_to_utc_timestamp_gap_and_overlap
SELECT to_utc_timestamp(t, 'America/New_York')
FROM VALUES (TIMESTAMP '2024-03-10 02:30:00'), (TIMESTAMP '2024-11-03 01:30:00') AS v(t);

-- name: fn_timestampadd
SELECT id, timestampadd(HOUR, n, ts), timestampadd(MONTH, n, ts), dateadd(WEEK, n, ts) FROM times;

-- name: fn_timestampdiff
SELECT id, timestampdiff(SECOND, ts, us), timestampdiff(DAY, ts, us), timestampdiff(MONTH, ts, us),
  timestampdiff(YEAR, ts, us)
FROM times;

-- name: clock_is_one_moment
SELECT current_date() = to_date(current_timestamp()) AS a, now() = current_timestamp AS b,
  current_date > DATE '2020-01-01' AS c;

-- name: order_timestamps
SELECT ts FROM times ORDER BY ts DESC;

-- name: interval_day_time_literals
SELECT INTERVAL 1 DAY AS a, INTERVAL '2' HOUR AS b, INTERVAL -90 MINUTES AS c, INTERVAL 1.5 SECONDS AS d,
  INTERVAL 2 WEEKS AS e;

-- name: interval_several_units
SELECT INTERVAL 1 DAY 2 HOURS 3 MINUTES AS a, INTERVAL 1 YEAR 2 MONTHS AS b;

-- name: interval_in_one_string
SELECT INTERVAL '3 days' AS a, INTERVAL '1 hour 30 minutes' AS b, INTERVAL '2 months' AS c;

-- name: interval_ranges
SELECT INTERVAL '1 02:03:04.5' DAY TO SECOND AS a, INTERVAL '-1-6' YEAR TO MONTH AS b,
  INTERVAL '10:30' HOUR TO MINUTE AS c;

-- name: interval_date_plus_days
SELECT id, d + INTERVAL 1 DAY, d - INTERVAL '90' DAY FROM times;

-- name: interval_date_plus_hours
SELECT id, d + INTERVAL 36 HOURS, d + INTERVAL 24 HOURS FROM times;

-- name: interval_date_plus_months
SELECT id, d + INTERVAL 1 MONTH, d - INTERVAL 1 YEAR, INTERVAL 3 MONTHS + d FROM times;

-- name: interval_timestamp_plus
SELECT id, ts + INTERVAL 1 MICROSECOND, ts - INTERVAL 2 DAYS, ts + INTERVAL 1 YEAR FROM times;

-- name: interval_from_timestamps
SELECT id, ts - us FROM times;

-- name: interval_from_dates
SELECT id, d - e, ts - d FROM times;

-- name: interval_compare
SELECT id, us - ts > INTERVAL 1 HOUR, d - e = INTERVAL -1 DAY FROM times;

-- name: interval_scaled
SELECT id, INTERVAL 1 HOUR * n, n * INTERVAL 1 MONTH, (ts - us) / 4, d + n * INTERVAL 1 DAY FROM times;

-- name: interval_sum_and_negation
SELECT id, (ts - us) + INTERVAL 1 DAY, -(ts - us), abs(ts - us) FROM times;

-- name: interval_aggregates
SELECT min(ts - us), max(ts - us), sum(ts - us), avg(ts - us) FROM times;

-- name: interval_extract
SELECT id, extract(DAY FROM ts - us), extract(HOUR FROM ts - us), extract(SECOND FROM ts - us) FROM times;

-- name: interval_to_string
SELECT id, CAST(ts - us AS STRING), CAST(n * INTERVAL '0-1' YEAR TO MONTH AS STRING) FROM times;

-- name: interval_to_seconds
SELECT id, CAST(ts - us AS BIGINT) FROM times;

-- name: fn_make_intervals
SELECT id, make_dt_interval(n, 1, 2, 3.5), make_ym_interval(1, n) FROM times;
