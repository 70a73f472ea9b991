"""Runs queries on Spark.

Reads {"tables": [{name, sql}], "queries": [{name, sql}]} from standard input, and prints one JSON
answer a line, in the queries' order. answer.ts describes the answers.
"""

import json
import sys

from recording import SPARK_ERRORS, cell, columns, compact, condition, start_spark

SETTINGS = {
    # Plan the tables as stored ones. This rule would compute over their rows before pruning columns.
    "spark.sql.optimizer.excludedRules": "org.apache.spark.sql.catalyst.optimizer.ConvertToLocalRelation",
}


def answer(spark, sql):
    stage = "analysis"
    try:
        frame = spark.sql(sql)
        schema = frame.schema
        stage = "execution"
        rows = frame.collect()
    except SPARK_ERRORS as error:
        return {"error": condition(error), "stage": stage}
    return {"columns": columns(schema), "rows": [cell(row, schema) for row in rows]}


def main():
    request = json.load(sys.stdin)
    spark = start_spark(SETTINGS)
    for table in request["tables"]:
        spark.sql(table["sql"]).createTempView(table["name"])
    for query in request["queries"]:
        print(compact({"name": query["name"], **answer(spark, query["sql"])}))
    spark.stop()


if __name__ == "__main__":
    main()
