"""Numerical tools that know no paper."""
