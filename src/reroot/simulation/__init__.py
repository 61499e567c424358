"""Seeded Monte Carlo experiments, and summaries of them with standard errors."""
