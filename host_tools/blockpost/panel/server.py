"""The web server: the page's files, and a WebSocket for each browser."""

import asyncio
import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from aiohttp import WSCloseCode, web
from aiohttp.typedefs import Handler

from ..problems import UserError, quote
from .access import Access
from .live_stage import LiveStage
from .story_stage import StoryStage
from .visit import Visit

USUAL_PORT = 8750
LONGEST_MESSAGE = 512  # bytes
MOST_BROWSERS = 32
_PING_S = 10
_GOODBYE_S = 2
_STATIC = Path(__file__).parent / "static"
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


class _Site:
    def __init__(self, stage: LiveStage, access: Access) -> None:
        self._stage = stage
        self._access = access
        self._sockets: set[web.WebSocketResponse] = set()
        self._stories: set[StoryStage] = set()
        files = [path for path in _STATIC.rglob("*") if path.suffix in _TYPES]
        self._files = {path.relative_to(_STATIC).as_posix(): path for path in files}
        self.application = web.Application(middlewares=[self._guard])
        self.application.router.add_get("/socket", self._socket)
        self.application.router.add_get("/{name:.*}", self._file)
        self.application.on_shutdown.append(self._say_goodbye)

    @web.middleware
    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        host = request.headers.get("Host", "")
        reached_at = request.get_extra_info("sockname", ("",))[0]
        if not self._access.knows_host(host, reached_at):
            raise web.HTTPForbidden(text="Open the panel by the address that it printed.")
        origin = request.headers.get("Origin")
        if origin != f"http://{host}" and (origin or request.path == "/socket"):
            raise web.HTTPForbidden(text="Only the panel's own page may use it.")
        return await handler(request)

    async def _file(self, request: web.Request) -> web.Response:
        path = self._files.get(request.match_info["name"] or "index.html")
        if not path:
            raise web.HTTPNotFound
        kind = _TYPES[path.suffix]
        return web.Response(body=path.read_bytes(), content_type=kind, headers=_HEADERS)

    async def _socket(self, request: web.Request) -> web.StreamResponse:
        if len(self._sockets) >= MOST_BROWSERS:
            raise web.HTTPServiceUnavailable(text="Too many browsers are connected.")
        socket = web.WebSocketResponse(
            timeout=_GOODBYE_S, heartbeat=_PING_S, compress=False, max_msg_size=LONGEST_MESSAGE
        )
        self._sockets.add(socket)
        try:
            await socket.prepare(request)
            await Visit(socket, self._stage, self._stories).run(self._access)
        finally:
            self._sockets.discard(socket)
        return socket

    async def _say_goodbye(self, _: web.Application) -> None:
        prepared = [socket for socket in self._sockets if socket.prepared]
        await asyncio.gather(*[socket.close(code=WSCloseCode.GOING_AWAY) for socket in prepared])


@asynccontextmanager
async def serving(
    stage: LiveStage, access: Access, host: str, port: int | None
) -> AsyncIterator[int]:
    """Gives the port, once the boards run. With none named, it is the usual one if that is free."""
    application = _Site(stage, access).application
    runner = web.AppRunner(application, access_log=None, shutdown_timeout=_GOODBYE_S)
    await runner.setup()
    try:
        await _listen(runner, host, [USUAL_PORT, 0] if port is None else [port])
        stage.open()
        started, ended = asyncio.wrap_future(stage.started), asyncio.wrap_future(stage.ended)
        try:
            await asyncio.wait([started, ended], return_when=asyncio.FIRST_COMPLETED)
            if started.done():
                yield runner.addresses[0][1]
        finally:
            stage.close()
            await ended
    finally:
        await runner.cleanup()


async def _listen(runner: web.AppRunner, host: str, ports: list[int]) -> None:
    for port in ports:
        try:
            await web.TCPSite(runner, host, port).start()
            return
        except UnicodeError:
            why = "that is not an address"
        except OSError as error:
            why = (
                os.strerror(error.errno) if error.errno and error.errno > 0 else str(error.strerror)
            )
    raise UserError(
        f"The panel cannot listen on {quote(host)}, port {ports[0]}: {why}. "
        "Choose another --port or --host."
    )
