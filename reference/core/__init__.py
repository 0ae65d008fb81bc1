"""What every language shares: parsing, printing, the driver of the rules, and derivations."""
