"""Preconditioned L-BFGS.

SciPy's takes no preconditioner, and wants a smoother objective than an approximated sum.
"""

from collections import deque
from collections.abc import Callable

from threadpoolctl import ThreadpoolController

from graphsvc_plugins.layouts.solver.forces import Points

Objective = Callable[[Points], tuple[float, Points]]
Preconditioner = Callable[[Points], Points]  # from a gradient to a step of about the right size

MEMORY = 6
PATIENCE = 5
_libraries = ThreadpoolController()


@_libraries.wrap(limits=1, user_api="blas")  # its idle threads would spin on our cores
def minimize(
    objective: Objective,
    start: Points,
    precondition: Preconditioner,
    tolerance: float,
    most_steps: int = 1000,
) -> tuple[Points, float]:
    """Stops once a few steps together gain less than `tolerance` of the value."""

    def scaling(vector: Points) -> Points:
        return precondition(vector.reshape(-1, 2)).ravel()

    x = start.ravel()
    value, gradient = _evaluate(objective, x)
    history: deque[tuple[Points, Points, float]] = deque(maxlen=MEMORY)
    values = [value]
    for _ in range(most_steps):
        direction = _descent(gradient, history, scaling)
        slope, length = gradient @ direction, 1.0
        # The first step may be far too long. Later failures mean that only roughness is left.
        for _ in range(30 if len(values) == 1 else 4):
            trial = x + length * direction
            new_value, new_gradient = _evaluate(objective, trial)
            if new_value <= value + 1e-4 * length * slope:
                break
            length *= 0.3
        else:
            if not history:
                break
            history.clear()
            continue
        step, change = trial - x, new_gradient - gradient
        if (curvature := float(step @ change)) > 0:
            history.append((step, change, curvature))
        x, value, gradient = trial, new_value, new_gradient
        values.append(value)
        if len(values) > PATIENCE and values[-PATIENCE - 1] - value <= tolerance * abs(value):
            break
    return x.reshape(-1, 2), value


def _evaluate(objective: Objective, x: Points) -> tuple[float, Points]:
    value, gradient = objective(x.reshape(-1, 2))
    return value, gradient.ravel()


def _descent(
    gradient: Points, history: deque[tuple[Points, Points, float]], scaling: Preconditioner
) -> Points:
    direction, shares = -gradient, []
    for step, change, curvature in reversed(history):
        shares.append(step @ direction / curvature)
        direction -= shares[-1] * change
    direction = scaling(direction)
    if history:
        _, change, curvature = history[-1]
        direction *= curvature / (change @ scaling(change))
    for (step, change, curvature), share in zip(history, reversed(shares), strict=True):
        direction += (share - change @ direction / curvature) * step
    return direction
