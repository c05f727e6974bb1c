"""A one-stage spur reducer, composed of the gear, shaft line and key parts."""
