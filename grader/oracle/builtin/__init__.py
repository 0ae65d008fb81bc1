"""The built-in reference as an oracle. Only this package and the command line import `reference`."""
