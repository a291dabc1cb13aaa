"""Returning the work: the gradebook, the report, the feedback, and what a platform takes back."""
