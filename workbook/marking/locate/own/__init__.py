"""Finding a model in a layout of the student's own. `workings.workings_in` is the way in."""
