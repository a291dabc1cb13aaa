"""One exercise for a whole class: a student types their id, and plain formulas fetch their own numbers.

With an id typed, it shows what that student's own file would. Marking turns it into that file, and goes on as usual.
"""
