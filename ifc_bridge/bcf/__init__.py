"""Failures and model faults as BCF, the format in which BIM tools exchange issues."""
