import daymask
import daymask.spark
from pyspark.sql import functions as F


def test_contains_agrees_with_sparks_own_sql(spark):
    in_office = daymask.spark.contains(daymask.compile("T[9..<17] AND WD[1..5]", zone="America/New_York"))
    times = spark.range(200_000, numPartitions=4).selectExpr(
        "IF(id % 1000 = 0, NULL, timestamp_seconds(1700000000 + id * 311)) AS at"
    )
    times = times.withColumn(
        "wall",
        F.expr(
            "convert_timezone('UTC', 'America/New_York', "
            "timestampadd(SECOND, unix_seconds(at), TIMESTAMP_NTZ '1970-01-01'))"
        ),
    )
    rows = times.select(
        in_office("at"), in_office(F.col("wall")), F.expr("hour(wall) BETWEEN 9 AND 16 AND weekday(wall) < 5")
    ).toDF("instant", "naive", "sql")
    counts = {
        tuple(row[:3]): row["count"] for row in rows.groupBy("instant", "naive", "sql").count().collect()
    }
    assert set(counts) == {(True,) * 3, (False,) * 3, (None,) * 3}
    assert counts[(None,) * 3] == 200


def test_elapsed_is_an_interval(spark):
    working_time = daymask.spark.elapsed(daymask.compile("T[9..<17] AND WD[1..5]", zone="America/New_York"))
    tickets = spark.sql(
        "SELECT TIMESTAMP '2026-03-06 20:00:00Z' AS opened, TIMESTAMP '2026-03-09 15:00:00Z' AS closed"
    )
    assert tickets.select(working_time("opened", "closed") == F.expr("INTERVAL 4 HOURS")).first()[0]
