"""The job file: what the engineer knows and the model does not say."""
