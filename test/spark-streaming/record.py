"""Runs scenarios on Structured Streaming.

Reads a JSON array of scenarios (scenario.ts) from standard input, and prints one of their outcomes
(outcome.ts). It writes input files and checkpoints under the working folder.
"""

import json
import os
import sys
from pathlib import Path

from pyspark.errors import AnalysisException
from pyspark.sql import functions as F
from pyspark.sql import types as T

sys.path.append(str(Path(__file__).parent.parent / "spark-differential"))

from recording import cell, columns, compact, condition, start_spark

NO_WATERMARK = "1970-01-01T00:00:00.000Z"
# None of these changes a result: they make checkpoints cheaper.
SETTINGS = {
    "spark.sql.streaming.checkpoint.fileChecksum.enabled": "false",
    "spark.sql.streaming.checkpointFileManagerClass": (
        "org.apache.spark.sql.execution.streaming.checkpointing.FileSystemBasedCheckpointFileManager"
    ),
    "spark.hadoop.fs.file.impl": "org.apache.hadoop.fs.RawLocalFileSystem",
}


def typed(frame, ddl):
    """Turns the column `cells`, an array of text, into these columns."""
    fields = enumerate(T.DataType.fromDDL(ddl))
    return frame.select(*(F.col("cells")[index].cast(field.dataType).alias(field.name) for index, field in fields))


def define(spark, scenario, inbox):
    # All streams are cut from one source, so that a step's rows can't fall into two micro-batches.
    reader = spark.readStream.schema("stream STRING, cells ARRAY<STRING>").option("maxFilesPerTrigger", 1)
    source = reader.json(str(inbox))
    for name, ddl in scenario["streams"].items():
        typed(source.where(F.col("stream") == name), ddl).createTempView(name)
    for name, table in scenario.get("tables", {}).items():
        rows = F.from_json(F.lit(compact(table["rows"])), "ARRAY<ARRAY<STRING>>")
        typed(spark.range(1).select(F.explode(rows).alias("cells")), table["columns"]).createTempView(name)
    if deduplication := scenario.get("deduplicated"):
        method = getattr(spark.sql(deduplication["sql"]), deduplication["method"])
        method(deduplication.get("columns")).createTempView("deduplicated")
    return spark.sql(scenario["sql"])


def finished_batches(query):
    reports = (json.loads(progress.json) for progress in query.recentProgress)
    return [report for report in reports if "addBatch" in report["durationMs"]]


def step_of(report):
    """The file source numbers its reads from 0, and each finds one step's file."""
    (source,) = report["sources"]
    return None if source["startOffset"] == source["endOffset"] else source["endOffset"]["logOffset"]


def deliver(inbox, index, step):
    draft = inbox.parent / "draft"
    lines = (compact({"stream": name, "cells": row}) + "\n" for name, rows in step.items() for row in rows)
    # Spark skips a blank line, and would never see an empty file.
    draft.write_text("".join(lines) or "\n")
    # Spark takes the oldest file first.
    os.utime(draft, (index + 1, index + 1))
    draft.rename(inbox / f"{index}.json")


def await_step(query, index):
    """Returns once the step's batch, and any no-data batch after it, has ended."""
    # A listing that began before its file came can end the wait too early.
    while index not in map(step_of, finished_batches(query)):
        query.processAllAvailable()
    query.processAllAvailable()


def micro_batch(report, rows):
    watermark = report.get("eventTime", {}).get("watermark", NO_WATERMARK)
    operators = report["stateOperators"]
    return {
        "step": step_of(report),
        "watermark": None if watermark == NO_WATERMARK else watermark.replace("T", " ").replace("Z", "000"),
        "rows": sorted(rows, key=compact),
        "late": sum(operator["numRowsDroppedByWatermark"] for operator in operators),
        "state": sum(operator["numRowsTotal"] for operator in operators),
    }


def outcome(spark, scenario):
    folder = Path(scenario["name"]).resolve()
    inbox = folder / "inbox"
    inbox.mkdir(parents=True)
    emitted = {}

    def keep(batch, batch_id):
        emitted[batch_id] = [cell(row, batch.schema) for row in batch.collect()]

    steps = list(enumerate(scenario["steps"]))
    backlog = scenario.get("backlog", False)
    if backlog:
        for index, step in steps:
            deliver(inbox, index, step)
    frame = define(spark, scenario, inbox)
    writer = frame.writeStream.outputMode(scenario["outputMode"]).foreachBatch(keep)
    try:
        query = writer.start(checkpointLocation=str(folder / "checkpoint"))
    except AnalysisException as error:
        return {"error": condition(error), "message": str(error).splitlines()[0]}
    for index, step in steps:
        if not backlog:
            deliver(inbox, index, step)
        await_step(query, index)
    query.stop()
    batches = [micro_batch(report, emitted[report["batchId"]]) for report in finished_batches(query)]
    return {"columns": columns(frame.schema), "batches": batches}


def main():
    scenarios = json.load(sys.stdin)
    spark = start_spark(SETTINGS)
    outcomes = []
    for scenario in scenarios:
        print(scenario["name"], file=sys.stderr)
        outcomes.append({"name": scenario["name"], **outcome(spark.newSession(), scenario)})
    print(compact(outcomes))
    spark.stop()


if __name__ == "__main__":
    main()
