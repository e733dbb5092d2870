"""Speed against other programs, and scaling. Run from the root: python -m benchmarks."""
