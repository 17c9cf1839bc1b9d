"""Forcelab's speed, as ratios taken in one run. They are reported, and fail no build."""
