"""The sources of the add-ins. They run in the host's Python, 3.8 or later, with only its standard library."""
