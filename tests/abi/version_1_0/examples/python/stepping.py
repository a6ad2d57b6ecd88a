"""A solver that is stepped and resumed, and a picture of how two algorithms converge: stepping.py [FILE]."""

import sys

import rmopt

problem = rmopt.models.kohn_sham(500, 10, beta=10.0)

solver = rmopt.Solver(problem, "lbfgs", max_iterations=20)
while solver.step() == "running":
    print(solver.statistic("cost"))
result = solver.run(max_iterations=1000)

other = rmopt.minimize(problem, method="trust_region", progress=True)
axes = other.plot(ax=result.plot())
if len(sys.argv) > 1:
    axes.figure.savefig(sys.argv[1])

for each in (result, other):
    assert each.success
    assert abs(each.fun - 284.2937734667) < 1e-8
