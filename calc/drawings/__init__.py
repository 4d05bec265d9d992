"""Working drawings and solid models, made from a method's solved values."""
