"""One browser's connection: its orders in, and pictures out."""

import asyncio
import json
import time
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from aiohttp import WSCloseCode, WSMsgType, web

from blockpost_firmware import VERSION

from .access import Access, Allowance
from .live_stage import LiveStage
from .stage import Order, Seat, Stage
from .stories import stories
from .story_stage import StoryStage

_MOST_STORIES = 4  # at once; each has a thread and boards of its own
_MOST_UNSENT = 400
_HELLO_S = 10


class Visit:
    def __init__(
        self, socket: web.WebSocketResponse, live: LiveStage, playing: set[StoryStage]
    ) -> None:
        self._socket = socket
        self._live = live
        self._playing = playing
        self._loop = asyncio.get_running_loop()
        self._unsent: asyncio.Queue[str] = asyncio.Queue()
        self._allowance = Allowance()
        self._stage: Stage = live
        self._seat = Seat(lambda text: None, may_operate=False)

    async def run(self, access: Access) -> None:
        sender = asyncio.create_task(self._send_all())
        try:
            hello = await asyncio.wait_for(self._next_order(), _HELLO_S)
            if hello and hello.action == "hello":
                self._welcome(access.lets_operate(hello.value))
                while order := await self._next_order():
                    self._obey(order)
        except TimeoutError:
            pass
        finally:
            self._leave()
            sender.cancel()

    def _welcome(self, may_operate: bool) -> None:
        kiosk = self._live.kiosk
        welcome = {
            "version": VERSION,
            "mayOperate": may_operate,
            "kiosk": kiosk and {"boxes": sorted(kiosk.boxes), "idleS": kiosk.idle_s},
            "stories": [
                {"name": name, "title": story.title, "source": story.source}
                for name, story in stories().items()
            ],
        }
        self._unsent.put_nowait(json.dumps({"welcome": welcome}))
        self._seat.may_operate = may_operate
        self._go_to(self._live)

    async def _next_order(self) -> Order | None:
        """None ends the visit."""
        message = await self._socket.receive()
        if message.type not in (WSMsgType.TEXT, WSMsgType.BINARY):
            return None
        if not self._allowance.take():
            await self._socket.close(code=WSCloseCode.POLICY_VIOLATION, message=b"too many orders")
            return None
        order = _read_order(message.data)
        if not order:
            await self._socket.close(code=WSCloseCode.UNSUPPORTED_DATA, message=b"not an order")
        return order

    def _obey(self, order: Order) -> None:
        self._seat.heard_s = time.monotonic()
        if order.action == "open_story" and order.target in stories():
            self._open_story(order.target)
        elif order.action == "close_story":
            self._go_to(self._live)
        elif order.action != "alive":
            self._stage.order(self._seat, order)

    def _open_story(self, name: str) -> None:
        self._playing -= {stage for stage in self._playing if stage.ended.done()}
        if len(self._playing - {self._stage}) >= _MOST_STORIES:
            refusal = "Other browsers are playing as many stories as there is room for. Try later."
            self._unsent.put_nowait(json.dumps({"refusal": refusal}))
            return
        stage = StoryStage(stories()[name])
        stage.ended.add_done_callback(Future.result)  # so that an error in it is logged
        self._playing.add(stage)
        self._go_to(stage)
        stage.open()

    def _go_to(self, stage: Stage) -> None:
        self._leave()

        def send(text: str) -> None:
            with suppress(RuntimeError):  # the server has stopped
                self._loop.call_soon_threadsafe(self._queue, seat, text)

        seat = Seat(send, self._seat.may_operate)
        self._stage, self._seat = stage, seat
        stage.join(seat)

    def _leave(self) -> None:
        self._seat.is_taken = False
        if self._stage is not self._live:
            self._stage.close()

    def _queue(self, seat: Seat, text: str) -> None:
        if self._unsent.qsize() >= _MOST_UNSENT:
            seat.is_taken = False  # if it still lives, it finds itself stale and connects anew
        elif seat.is_taken:
            self._unsent.put_nowait(text)

    async def _send_all(self) -> None:
        with suppress(ConnectionError):
            while True:
                await self._socket.send_str(await self._unsent.get())


def _read_order(data: Any) -> Order | None:
    try:
        words = json.loads(data)
    except ValueError:
        return None
    is_order = isinstance(words, list) and 1 <= len(words) <= len(Order._fields)
    return Order(*words) if is_order and all(isinstance(w, str) for w in words) else None
