"""Programs that run beside a test, and take their orders line by line."""

import os
import subprocess
import sys
import threading

from bridge.brokers import HOST, PATIENCE_S, wait_until


class Running:
    def __init__(self, command, environment=None, folder=None):
        self.lines = []
        self.process = subprocess.Popen(
            [str(word) for word in command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            env=os.environ | (environment or {}),
            cwd=folder,
        )
        self._reader = threading.Thread(target=lambda: self.lines.extend(self.process.stdout))
        self._reader.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.end()
        self.process.stdout.close()
        self.process.stdin.close()

    @property
    def output(self):
        return "".join(self.lines)

    def expect(self, *words, since=0):
        """The first line that has any of them."""

        def found():
            return [line for line in self.lines[since:] if any(word in line for word in words)]

        wait_until(lambda: found() or not self._reader.is_alive())
        assert found(), self.output
        return found()[0]

    def ask(self, order):
        since = len(self.lines)
        print(order, file=self.process.stdin, flush=True)
        return self.expect("done: ", "failed: ", since=since)

    def do(self, *orders):
        for order in orders:
            assert "done: " in self.ask(order), self.output

    def end(self):
        status = self.process.wait(PATIENCE_S)
        self._reader.join()
        return status


def run_bridge(layout, broker, *options, environment=None):
    command = [sys.executable, "-m", "blockpost", "bridge", layout]
    return Running([*command, "--broker", f"{HOST}:{broker.port}", *options], environment)
