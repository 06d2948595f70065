"""Commands that measure the product. Run each with python -m benchmarks.NAME."""
