"""Beyond the paper: sectors that interfere with one another (Chapter 10).

All sectors use the same band. Sector :math:`j`'s mean power :math:`P_j` reaches the
other sectors' users through its antenna pattern :math:`G_j`, with an array gain of
1, and counts there as extra noise of its mean strength. So sector :math:`m` needs

.. math::

    P_m = \\frac{e^{\\gamma\\lambda_m} - 1}{\\tau N_m} \\;
    \\mathbb E\\!\\left[\\frac{\\nu\\sigma^2 + \\sum_{j \\ne m} P_j G_j(\\theta)}
    {G_m(\\theta)}\\right],

where the mean is over its users' directions :math:`\\theta` and path losses
:math:`\\nu`. Path loss weighs on the noise alone, since the signal and the
interference travel the same path. Within a bin, users are spread evenly in direction,
whatever their distance. Theorem 1 always keeps its :math:`-1` here, so compare the
results with ``exact_mean=True``. This is one simple model, with no coordination
between sectors and no other masts.

>>> import flexsector as fs
>>> from flexsector import leakage
>>> plan = leakage.solve(fs.hotspot_users(), fs.Cell(), "3gpp", allocation="equal")
>>> round(plan.rate, 3), plan.rotation
(0.113, 0)
"""

from ._beams import Beam as Beam
from ._beams import FlatBeam, beam_gain
from ._planner import evaluate, solve
from ._simulator import Outage, find_margin, simulate_outage

__all__ = [
    "FlatBeam",
    "Outage",
    "beam_gain",
    "evaluate",
    "find_margin",
    "simulate_outage",
    "solve",
]
