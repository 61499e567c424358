"""The public tests: check the input, call the kernels, return a result."""
