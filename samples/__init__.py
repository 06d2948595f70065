"""Sample buildings, and the small IFC writer that they and the tests are made with."""
