"""Uses the module as a PySpark job does. PythonIT submits this with a directory to write in."""

import math
import pathlib
import sys

from costate import Costate, Step
from pyspark.errors import IllegalArgumentException
from pyspark.sql import SparkSession

# The state is a x (1 - x) / 2, so the optimum is a = 8 * middle.
CASE = """
[mesh]
box = { size = [1], cells = [4] }
[parameters]
middle = 0.25
[state]
u = { element = "P2", test = "v" }
[control]
a = { initial = 1 }
[equations]
weak = "(dot(grad(u), grad(v)) - a*v) * dx"
[[dirichlet]]
field = "u"
value = 0
[objective]
minimize = "(u - 4*middle*x*(1 - x))^2 * dx"
[outputs]
mean = "u * dx"
"""

folder = pathlib.Path(sys.argv[1])
spark = SparkSession.builder.getOrCreate()
costate = Costate(spark, partitions=2)

steps: list[Step] = []
result = costate.parse(CASE).set("mesh.box.cells", [6]).solve(folder / "run").wait(steps.append)
assert result.converged, result.message
assert math.isclose(result.scalars["a"], 2, rel_tol=1e-6) and math.isclose(result.outputs["mean"], 1 / 6, rel_tol=1e-6)
assert [row.objective for row in result.history().orderBy("iteration").collect()] == [step.objective for step in steps]
assert costate.open(folder / "run").solution().where("field = 'u'").count() == 13
inside, outside = result.probe([[0.3], [2]]).collect()
assert math.isclose(inside.u, 0.21, rel_tol=1e-6) and outside.u is None

case = Costate(spark).load(folder / "run", {"control.a": {"initial": 3}})
sweep = case.vary("parameters.middle", [0.5, 1]).solve(folder / "sweep").wait()
assert sweep.converged and len(sweep) == 2
assert all(math.isclose(row.a, 8 * row.middle, rel_tol=1e-6) for row in sweep.table().collect())
assert math.isclose(sweep.point(-1).scalars["a"], 8, rel_tol=1e-6)

try:
    costate.parse(CASE.replace("[mesh]", "[mush]"))
    raise AssertionError("a mistake was accepted")
except IllegalArgumentException as error:
    assert "case text:2" in str(error), error

spark.stop()
print("all checks passed")
