"""The plant's own meters, and the formulas that turn them into parameters (R21, R60 to R63)."""
