"""From scores to final grades: deadlines, manual points, extra credit and forbidden names."""
