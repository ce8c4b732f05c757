"""The circuits that a span's own gates give: in place, or with their rotations reworked."""
