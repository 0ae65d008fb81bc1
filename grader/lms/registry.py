"""The learning management systems. A new one is a module beside this file, and a line in `SYSTEMS`."""

from grader.lms import blackboard, brightspace, canvas, gradescope, moodle
from grader.lms.system import Lms

# They are tried in this order. Canvas is last, since its names are the likeliest to fit by chance.
SYSTEMS = (
    gradescope.GRADESCOPE,
    moodle.MOODLE,
    blackboard.BLACKBOARD,
    brightspace.BRIGHTSPACE,
    canvas.CANVAS,
)


def lms_of(layout: str) -> Lms | None:
    """Return the system whose downloads have this layout."""
    return next((lms for lms in SYSTEMS if lms.name == layout), None)
