"""results.json, and the binary file of large fields beside it."""
