"""What both add-ins need: running the engine and reading its results."""
