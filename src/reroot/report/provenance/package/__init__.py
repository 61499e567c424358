"""The package to deposit: what it holds, how it is written, and how it is checked."""
