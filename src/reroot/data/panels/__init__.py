"""Arithmetic on stored series: gaps, aggregation and transforms."""
