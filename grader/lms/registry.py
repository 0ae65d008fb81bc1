"""The learning management systems. A new one is a module beside this file, and a line in `SYSTEMS`."""

from grader.lms import blackboard, brightspace, canvas, gradescope, moodle

# They are tried in this order. Canvas is last, since its names are the likeliest to fit by chance.
SYSTEMS = (
    gradescope.GRADESCOPE,
    moodle.MOODLE,
    blackboard.BLACKBOARD,
    brightspace.BRIGHTSPACE,
    canvas.CANVAS,
)
