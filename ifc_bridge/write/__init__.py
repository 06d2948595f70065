"""Results as new records at the end of the input's own text, so that no original entity can change."""
