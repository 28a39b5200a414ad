from datetime import timedelta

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


def test_searches_business_days_and_sets(spark):
    office = daymask.compile("T[9..<17] AND WD[1..5]", zone="America/New_York")
    shops = daymask.ScheduleSet({"day": office, "night": ~office})
    rows = spark.sql(
        "SELECT *, 2 AS days, INTERVAL 3 HOURS AS wait, 'night' AS shop "
        "FROM VALUES (TIMESTAMP '2026-03-07 20:00:00Z'), (NULL) AS times(at)"
    )
    cases = [
        (daymask.spark.next(office)("at"), "TIMESTAMP '2026-03-09 13:00:00Z'"),
        (daymask.spark.prev(office, ntz=True)("at"), "TIMESTAMP_NTZ '2026-03-06 09:00:00'"),
        (daymask.spark.roll(office, back=True)("at"), "TIMESTAMP '2026-03-06 21:59:59.999Z'"),
        (daymask.spark.advance(office)("at", "wait"), "TIMESTAMP '2026-03-09 16:00:00Z'"),
        (daymask.spark.advance(office)("at", timedelta(hours=-1)), "TIMESTAMP '2026-03-06 21:00:00Z'"),
        (daymask.spark.advance_days(office)("at", "days"), "TIMESTAMP '2026-03-10 19:00:00Z'"),
        (daymask.spark.advance_days(office, ntz=True)("at", 1), "TIMESTAMP_NTZ '2026-03-09 15:00:00'"),
        (daymask.spark.elapsed_days(office)("at", F.expr("DATE '2026-03-12'")), "3"),
        (daymask.spark.matches(shops)("at"), "array('night')"),
        (daymask.spark.contains_by_name(shops)("at", "shop"), "true"),
    ]
    found = rows.select(
        [(answer == F.expr(expected)).alias(f"case {at}") for at, (answer, expected) in enumerate(cases)]
    )
    assert [tuple(row) for row in found.collect()] == [(True,) * len(cases), (None,) * len(cases)]
