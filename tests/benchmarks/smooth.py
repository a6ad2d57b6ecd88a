"""Times `auto` from C on the smooth collection, without and with the Hessian."""

import time

from in_c import InC
from problems import smooth_cases
from timing import interleaved


def main() -> None:
    print("| Problem | Time | Gradients | In the objective | With a Hessian, over that | Gradients + products |")
    for case in smooth_cases():
        repeats = 100 if case.start.size < 100 else 1
        plain, informed = InC(case, repeats), InC(case, repeats, with_hessian=True)
        seconds, points = interleaved({"plain": plain, "informed": informed}, 7, time.process_time)
        if any(case.residual(x) > 1.01 * case.tolerance for x in points.values()):
            raise SystemExit(f"{case.name}: a run did not reach the tolerance")
        own, other = plain.statistics, informed.statistics
        print(
            f"| {case.name} | {1e3 * seconds['plain'] / repeats:.3g} ms | {own['evaluations']:.0f} "
            f"| {own['callback_seconds'] / own['seconds']:.0%} | {seconds['informed'] / seconds['plain']:.2f} "
            f"| {other['evaluations']:.0f} + {other['hessian_products']:.0f} |"
        )


if __name__ == "__main__":
    main()
