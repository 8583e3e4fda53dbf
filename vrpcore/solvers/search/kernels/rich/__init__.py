"""Routes with further measures of load, reloads, shipments, several windows, breaks, parking or a
vehicle's own speed. `variants` says how these kernels take the place of the plain ones.

Reloads are nodes of the route, and loads are summed by round. An insertion may open a round, and an
empty one is closed. A shipment is inserted in one scan that carries the delay forward; a move that
parts its ends is followed by removing them. Under traffic, a break is placed at its best within
each leg.
"""
