"""A panel that runs beside the test, on loopback."""

import asyncio
import re
import subprocess
import sys
import threading
import time
from concurrent.futures import Future
from contextlib import contextmanager

from blockpost.panel.access import Access
from blockpost.panel.server import serving

PATIENCE_S = 90


def wait_until(condition):
    end_s = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < end_s, "it never came true"
        time.sleep(0.01)


class RunningPanel:
    def __init__(self, stage, access=None, port=0):
        self.stage = stage
        self.orders = []
        obey = stage._obey

        def obey_and_note(seat, order):
            obey(seat, order)
            self.orders.append(order)

        stage._obey = obey_and_note
        listening = Future()
        serve = self._serve(access or Access("127.0.0.1"), port, listening)
        self._thread = threading.Thread(target=asyncio.run, args=[serve], daemon=True)
        self._thread.start()
        self.port = listening.result(PATIENCE_S)
        self.url = f"http://127.0.0.1:{self.port}"

    async def _serve(self, access, port, listening):
        self._loop, self._stopping = asyncio.get_running_loop(), asyncio.Event()
        try:
            async with serving(self.stage, access, "127.0.0.1", port) as bound:
                listening.set_result(bound)
                await self._stopping.wait()
        except Exception as error:
            listening.set_exception(error)

    def stop(self):
        if self._thread.is_alive():
            self._loop.call_soon_threadsafe(self._stopping.set)
            self._thread.join(PATIENCE_S)
        self.stage.ended.result(PATIENCE_S)

    @property
    def world(self):
        return self.stage._live_world.world

    def value(self, name):
        return self.world.timeline.signals[name].value

    def in_thread(self, work):
        done = Future()
        self.stage._tasks.put(lambda: done.set_result(work()))
        return done.result(PATIENCE_S)

    def part(self, name):
        return self.in_thread(self.stage._picture.parts[name])

    def run(self, seconds, until=None):
        """For a panel whose clock is stopped."""
        return self.in_thread(lambda: self.world.run(seconds * 1e6, until))

    def run_past(self, step):
        """Until the guide has left this step."""

        def run():
            for _ in range(2000):
                if self.stage._guide.shown()["step"] != step:
                    return True
                self.world.run(100_000)
            return False

        assert self.in_thread(run), self.part("guide")

    def click(self, control):
        """Returns once the panel has had the click's orders."""
        orders = len(self.orders) + (
            2 if "holdable" in (control.get_attribute("class") or "") else 1
        )
        control.click()
        wait_until(lambda: len(self.orders) >= orders)


@contextmanager
def command(*arguments):
    """`blockpost panel` as a user starts it. Gives the process and the address."""
    words = [sys.executable, "-m", "blockpost", "panel", *map(str, arguments), "--no-browser"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
        try:
            address = re.search(r"http://\S+", run.stdout.readline())
            assert address, run.stderr.read()
            yield run, address[0]
        finally:
            run.kill()
