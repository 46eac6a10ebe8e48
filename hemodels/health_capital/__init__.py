"""The household with health capital that ``vouchers`` and ``aca`` share. Not a public interface.

An economy describes each age as a ``Stage``. This package steps values back through it, and
people forward.
"""
