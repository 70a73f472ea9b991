"""What the recorders share: a light Spark session, and its types, values and errors as JSON."""

import json
import logging
import math
from datetime import datetime, timedelta

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.logger import PySparkLogger
from pyspark.sql import SparkSession
from pyspark.sql import types as T

SPARK_ERRORS = (PySparkException, Py4JJavaError)
EPOCH = datetime(1970, 1, 1)
SETTINGS = {
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    "spark.log.level": "OFF",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.ansi.enabled": "true",
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.shuffle.partitions": "1",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
}


def type_name(kind):
    """The type as Millrace spells it. Its two interval types stand for all of Spark's."""
    if isinstance(kind, T.ArrayType):
        return f"ARRAY<{type_name(kind.elementType)}>"
    if isinstance(kind, T.MapType):
        return f"MAP<{type_name(kind.keyType)}, {type_name(kind.valueType)}>"
    if isinstance(kind, T.StructType):
        return f"STRUCT<{', '.join(f'{quoted(field.name)}: {type_name(field.dataType)}' for field in kind)}>"
    if isinstance(kind, T.DayTimeIntervalType):
        return "INTERVAL DAY TO SECOND"
    if isinstance(kind, T.YearMonthIntervalType):
        return "INTERVAL YEAR TO MONTH"
    return kind.simpleString().upper()


def quoted(name):
    return name if name.isascii() and name.isidentifier() else f"`{name.replace('`', '``')}`"


def cell(value, kind):
    if value is None:
        return None
    if isinstance(kind, T.ArrayType):
        return [cell(element, kind.elementType) for element in value]
    if isinstance(kind, T.MapType):
        return sorted(([cell(k, kind.keyType), cell(v, kind.valueType)] for k, v in value.items()), key=compact)
    if isinstance(kind, T.StructType):
        return [cell(member, field.dataType) for member, field in zip(value, kind)]
    if isinstance(kind, (T.LongType, T.DayTimeIntervalType)):
        return str(value)
    if isinstance(kind, T.DecimalType):
        return f"{value:.{kind.scale}f}"
    if isinstance(kind, (T.FloatType, T.DoubleType)):
        return value if math.isfinite(value) else json.dumps(value)
    if isinstance(kind, T.BinaryType):
        return value.hex()
    if isinstance(kind, T.DateType):
        return (EPOCH + timedelta(days=value)).date().isoformat()
    if isinstance(kind, T.TimestampType):
        return (EPOCH + timedelta(microseconds=value)).isoformat(" ", "microseconds")
    return value


def columns(schema):
    return [[field.name, type_name(field.dataType)] for field in schema]


def condition(error):
    """Spark's error class for one of SPARK_ERRORS, or else the name of the exception."""
    if isinstance(error, PySparkException):
        return error.getCondition() or type(error).__name__
    name = error.java_exception.getClass().getSimpleName()
    return (name.startswith("Spark") and error.java_exception.getCondition()) or name


def compact(value):
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def start_spark(settings):
    # Keep Spark's own days, months and microseconds: pyspark's conversions don't cover their range.
    for kind in (T.DateType, T.TimestampType, T.DayTimeIntervalType, T.YearMonthIntervalType):
        kind.fromInternal = lambda _, value: value
    PySparkLogger.getLogger("SQLQueryContextLogger").setLevel(logging.CRITICAL)
    return SparkSession.builder.master("local[1]").config(map={**SETTINGS, **settings}).getOrCreate()
