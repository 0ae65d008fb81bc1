"""Each learning management system's download and gradebook."""
