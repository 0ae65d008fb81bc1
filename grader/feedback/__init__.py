"""All that is unscored: shrinking, diagnosis, the broken rule and the suspect lines."""
