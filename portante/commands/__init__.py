"""One module for each command. Its function `command` is found by the command line; heavy imports go inside it."""
