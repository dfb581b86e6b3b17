"""Which browsers are the user's own. Anyone on this computer can open the page, but only the user can read the key.

The app opens and prints an address with the key, which leaves it in a cookie. A cookie holds for every port.
"""

import secrets
from urllib.parse import urljoin

import streamlit as st
from starlette.requests import Request
from starlette.responses import RedirectResponse

from survey_app.ui.kept import folder

PATH = "/open/{key}"
_COOKIE = "survey-app-owner"
# In seconds: the 400 days that browsers allow. Every start of the app renews it.
_COOKIE_LIFE = 400 * 24 * 3600
_KEY_BYTES = 24

_key = ""  # a hosted app has none, and so no owner
_tickets: set[str] = set()


def load_key() -> None:
    """Read the key, or make one. The surveys do not depend on it, so a lost key is simply replaced."""
    global _key
    path = folder.location() / "key"
    key = path.read_text("ascii", "ignore") if path.exists() else ""
    if len(key) != 2 * _KEY_BYTES or not key.isalnum():
        key = secrets.token_hex(_KEY_BYTES)
        with folder.private_draft(path, lambda output: output.write(key.encode())) as draft:
            draft.replace(path)
    _key = key


def lasting_address(page: str) -> str:
    return urljoin(page, PATH.format(key=_key)) if exists() else page


def address_for_one_use(page: str) -> str:
    """Other users can see the address with which a browser was started, so a ticket stands for the key there."""
    if not exists():
        return page
    ticket = secrets.token_hex(_KEY_BYTES)
    _tickets.add(ticket)
    return urljoin(page, PATH.format(key=ticket))


async def admit(request: Request) -> RedirectResponse:
    """Lead on to the page's plain address, so that the key is not left in the address bar."""
    given = request.path_params["key"]
    response = RedirectResponse("/" + st.get_option("server.baseUrlPath").strip("/"))
    if given in _tickets or _is_key(given):
        _tickets.discard(given)
        response.set_cookie(_COOKIE, _key, _COOKIE_LIFE, httponly=True, samesite="strict")
    return response


def exists() -> bool:
    return bool(_key)


def is_here() -> bool:
    """Whether this visitor is the owner."""
    return exists() and _is_key(st.context.cookies.get(_COOKIE, ""))


def _is_key(given: str) -> bool:
    return exists() and secrets.compare_digest(given.encode(), _key.encode())
