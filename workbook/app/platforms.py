"""What the teacher does on each learning platform."""

from workbook.classroom.platforms import STEPS

PLATFORMS = {name: name.capitalize() for name in STEPS} | {"": "Another, or none"}

_ANYWHERE = {
    "set": ["Share exercise.xlsx with the class, or send each student the file named by their id."],
    "mark": ["Collect the students' files, and drop them in here: as they are, or in one zip."],
    "return": ["Copy the marks from gradebook.csv, and send each student the feedback file named by their id."],
}


def steps_on(platform: str, step: str) -> list[str]:
    return list(STEPS.get(platform, _ANYWHERE)[step])
