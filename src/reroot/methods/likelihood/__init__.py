"""Boswijk and Klaassen's likelihood-ratio tests."""
