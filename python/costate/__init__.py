"""Costate from PySpark and from Zeppelin's %pyspark, over the Java API in costate.jar.

>>> result = Costate(spark).load("duct/case.toml", {"parameters.Re": 30}).solve("runs/re30").wait()
>>> result.history().show()

A mistake in a case raises PySpark's IllegalArgumentException, whose message names the file and the line.
"""

from __future__ import annotations

import json
import os
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from pyspark.sql import DataFrame, SparkSession

__all__ = ["Case", "Costate", "Result", "Run", "Step", "Sweep", "SweepResult", "SweepRun"]

_POLL_SECONDS = 0.2


@dataclass(frozen=True)
class Step:
    """An outer step. The residual is the largest of those that must fall below the tolerance."""

    iteration: int
    objective: float
    residual: float
    krylov_iterations: int
    seconds: float


class _Handle:
    """An object of the Java API."""

    def __init__(self, spark: SparkSession, java: Any) -> None:
        self._spark = spark
        self._java = java

    def _frame(self, java: Any) -> DataFrame:
        return DataFrame(java, self._spark)


class Costate(_Handle):
    """Runs cases on a session. A path is a Hadoop URI, or else a path on the driver's disk."""

    def __init__(self, spark: SparkSession, partitions: int | None = None) -> None:
        session: Any = spark
        api = session._jvm.org.costate.api.Costate
        if type(api).__name__ == "JavaPackage":
            raise RuntimeError("Spark does not have costate.jar: start it with --jars costate.jar, or set spark.jars")
        java = api.on(session._jsparkSession)
        super().__init__(spark, java if partitions is None else java.partitions(partitions))

    def load(self, path: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> Case:
        """Reads a case file, with some of its keys overridden as by --set."""
        return Case(self._spark, self._java.load(os.fspath(path), self._overrides(overrides)))

    def parse(self, text: str, directory: str | os.PathLike[str] = "") -> Case:
        """Reads a case from its TOML. The files that it names are relative to a directory."""
        return Case(self._spark, self._java.parse(text, os.fspath(directory)))

    def resume(self, directory: str | os.PathLike[str]) -> Run:
        """Starts to go on with a run from its last stored iterate."""
        return Run(self._spark, self._java.resume(os.fspath(directory)))

    def open(self, directory: str | os.PathLike[str]) -> Result:
        """Opens a run that has ended."""
        return Result(self._spark, self._java.open(os.fspath(directory)))

    def _overrides(self, overrides: Mapping[str, object] | None) -> Any:
        context: Any = self._spark.sparkContext
        words = [f"{key}={_text(value)}" for key, value in (overrides or {}).items()]
        array = context._gateway.new_array(context._jvm.java.lang.String, len(words))
        for index, word in enumerate(words):
            array[index] = word
        return array


class Case(_Handle):
    """A case that has been read. It is immutable."""

    def set(self, key: str, value: object) -> Case:
        """The case with one more key overridden. None removes the key."""
        return Case(self._spark, self._java.set(key, _text(value)))

    def overwriting(self) -> Case:
        """The same case, whose runs may replace a run that is in their directory."""
        return Case(self._spark, self._java.overwriting())

    def solve(self, directory: str | os.PathLike[str]) -> Run:
        """Starts to optimise, and returns at once."""
        return Run(self._spark, self._java.solve(os.fspath(directory)))

    def simulate(self, directory: str | os.PathLike[str]) -> Run:
        """Starts to solve the equations alone, and returns at once."""
        return Run(self._spark, self._java.simulate(os.fspath(directory)))

    def vary(self, key: str, values: Iterable[object]) -> Sweep:
        """A sweep over the values of a key."""
        return self.points({key: value} for value in values)

    def points(self, rows: Iterable[Mapping[str, object]]) -> Sweep:
        """A sweep over rows that each give the values of the same keys."""
        return Sweep(self._spark, self._java.points(_rows(rows)))


class Sweep(_Handle):
    """A case at many values of its keys. Started again, it does only what is missing or changed."""

    def vary(self, key: str, values: Iterable[object]) -> Sweep:
        """Every combination of the points so far with the values of one more key."""
        return Sweep(self._spark, self._java.points(_rows({key: value} for value in values)))

    def solve(self, directory: str | os.PathLike[str]) -> SweepRun:
        return SweepRun(self._spark, self._java.solve(os.fspath(directory)))

    def simulate(self, directory: str | os.PathLike[str]) -> SweepRun:
        return SweepRun(self._spark, self._java.simulate(os.fspath(directory)))


class _Ongoing(_Handle):
    def cancel(self) -> None:
        """Asks the work to end. It can be taken up again."""
        self._java.cancel()

    def is_done(self) -> bool:
        return bool(self._java.isDone())

    def _wait(self, report: Callable[[], None]) -> Any:
        """Polls, since Ctrl-C does not reach a call that waits in Java."""
        try:
            while not self.is_done():
                report()
                time.sleep(_POLL_SECONDS)
        except BaseException:
            self.cancel()
            raise
        report()
        return getattr(self._java, "await")()


class Run(_Ongoing):
    """A run that is under way."""

    def wait(
        self, on_step: Callable[[Step], object] | None = None, on_note: Callable[[str], object] | None = print
    ) -> Result:
        """Waits for the end, converged or not, and calls back on this thread. An exception here cancels the run."""
        steps = notes = 0

        def report() -> None:
            nonlocal steps, notes
            for note in _after(self._java.notes(), notes):
                notes += 1
                if on_note:
                    on_note(note)
            if on_step:
                for s in _after(self._java.steps(), steps):
                    steps += 1
                    on_step(Step(s.iteration(), s.objective(), s.residual(), s.krylovIterations(), s.seconds()))

        return Result(self._spark, self._wait(report))


class SweepRun(_Ongoing):
    """A sweep that is under way."""

    def wait(self) -> SweepResult:
        return SweepResult(self._spark, self._wait(lambda: None))


class Result(_Handle):
    """A run that has ended. Its status is converged, not-converged or failed, and the message says why."""

    def __init__(self, spark: SparkSession, java: Any) -> None:
        super().__init__(spark, java)
        self.converged: bool = java.converged()
        self.status: str = java.status()
        self.message: str = java.message()
        self.warnings: list[str] = _after(java.warnings(), 0)
        self.objective: float = java.objective()
        self.outputs: dict[str, float] = self._numbers(java.outputs())
        self.scalars: dict[str, float] = self._numbers(java.scalars())
        self.iterations: int = java.iterations()

    def summary(self) -> DataFrame:
        """All of summary.json, as one row."""
        return self._frame(self._java.summary())

    def history(self) -> DataFrame:
        """A row for each outer step."""
        return self._frame(self._java.history())

    def iterates(self) -> DataFrame:
        """A row for each stored iteration, field, component and node."""
        return self._frame(self._java.iterates())

    def solution(self) -> DataFrame:
        """The rows of the last iterate."""
        return self._frame(self._java.solution())

    def probe(self, points: Iterable[Iterable[float]]) -> DataFrame:
        """Every field at these points, as costate probe gives them."""
        return self._frame(self._java.probe([[float(x) for x in point] for point in points]))

    def __repr__(self) -> str:
        return str(self._java.toString())

    def _numbers(self, java: Any) -> dict[str, float]:
        session: Any = self._spark
        return dict(session._jvm.java.util.LinkedHashMap(java))


class SweepResult(_Handle):
    """A sweep that has ended. It has converged if every point has."""

    def __init__(self, spark: SparkSession, java: Any) -> None:
        super().__init__(spark, java)
        self.converged: bool = java.converged()

    def __len__(self) -> int:
        return int(self._java.size())

    def table(self) -> DataFrame:
        """A row for each point, with its values, its status and its results."""
        return self._frame(self._java.table())

    def point(self, index: int) -> Result:
        """The run of a point, by its place in the table."""
        return Result(self._spark, self._java.point(range(len(self))[index]))


def _after(java: Any, count: int) -> list[Any]:
    return [java.get(index) for index in range(count, java.size())]


def _rows(rows: Iterable[Mapping[str, object]]) -> list[dict[str, str]]:
    return [{key: _text(value) for key, value in row.items()} for row in rows]


def _text(value: object) -> str:
    """A value as it is written after --set, where text needs no quotes."""
    if value is None:
        return ""
    return os.fspath(value) if isinstance(value, (str, os.PathLike)) else _toml(value)


def _toml(value: object) -> str:
    if isinstance(value, (str, bool)):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, Iterable):
        return "[" + ", ".join(_toml(item) for item in value) + "]"
    return str(value)
