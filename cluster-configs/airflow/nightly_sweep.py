"""A nightly sweep on YARN, for Airflow 2.6 or later with the Apache Spark provider 4.6 or later.

Each night, and each retry, solves only the points that are missing, or whose case or mesh has changed.
"""

from datetime import datetime, timedelta

from airflow import DAG
from airflow.providers.apache.spark.operators.spark_submit import SparkSubmitOperator

COSTATE = "/opt/costate"
STUDY = "hdfs:///studies/flow"

with DAG(
    dag_id="costate_nightly_sweep",
    schedule="0 2 * * *",
    start_date=datetime(2026, 1, 1),
    catchup=False,
    max_active_runs=1,
):
    SparkSubmitOperator(
        task_id="sweep",
        conn_id="spark_default",
        properties_file=f"{COSTATE}/cluster-configs/yarn.properties",
        deploy_mode="cluster",
        application=f"{COSTATE}/costate.jar",
        application_args=[
            "sweep",
            f"{STUDY}/case.toml",
            "--vary",
            "parameters.Re=20,30,40",
            "--out",
            f"{STUDY}/nightly",
        ],
        retries=1,
        retry_delay=timedelta(minutes=15),
    )
