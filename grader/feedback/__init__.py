"""All that is unscored: shrinking and diagnosis."""
