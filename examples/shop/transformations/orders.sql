CREATE OR REFRESH STREAMING TABLE orders (
  CONSTRAINT positive_amount EXPECT (amount > 0) ON VIOLATION DROP ROW
)
COMMENT 'Every valid order, as it arrived'
AS SELECT * FROM STREAM read_files(
  '${data}/orders',
  format => 'csv',
  schema => 'id BIGINT, customer_id BIGINT, amount DECIMAL(10,2), placed_at TIMESTAMP'
);

SET pipelines.trigger.interval=10 seconds;

-- `customers` and `flag` are TypeScript.
CREATE OR REFRESH MATERIALIZED VIEW revenue
AS SELECT c.name, flag(c.country) AS flag, sum(o.amount) AS total, sum(o.amount) >= ${vip_from} AS vip
FROM orders o JOIN customers c ON c.id = o.customer_id
GROUP BY ALL;
