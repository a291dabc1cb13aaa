"""Collecting the work: finding the files that were handed in, telling whose each is, and marking it."""
