"""Real brokers on loopback, and another client of theirs that plays JMRI or the peer."""

import asyncio
import logging
import multiprocessing
import os
import shutil
import socket
import subprocess
import threading
import time
from collections import defaultdict

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

HOST = "127.0.0.1"
PATIENCE_S = 60

# A broker is a process, so that it can be killed. Forking spares each the time to import it all.
if "forkserver" in multiprocessing.get_all_start_methods():
    _PROCESSES = multiprocessing.get_context("forkserver")
    _PROCESSES.set_forkserver_preload(
        ["amqtt.broker", "amqtt.plugins.authentication", "paho.mqtt.client", "pytest"]
    )
else:
    _PROCESSES = multiprocessing.get_context("spawn")


def wait_until(holds, meanwhile=lambda: None):
    deadline = time.monotonic() + PATIENCE_S
    while not holds():
        assert time.monotonic() < deadline, "it never came true"
        time.sleep(0.005)
        meanwhile()


def free_port():
    with socket.create_server((HOST, 0)) as server:
        return server.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


class Amqtt:
    """`login` is a name and a password, and `certificate` a file that has its key too."""

    def __init__(self, folder, login=None, certificate=None):
        self.port = free_port()
        listener = {"type": "tcp", "bind": f"{HOST}:{self.port}"}
        if certificate:
            listener |= {"ssl": True, "certfile": str(certificate), "keyfile": str(certificate)}
        plugins = {"amqtt.plugins.authentication.AnonymousAuthPlugin": {"allow_anonymous": True}}
        if login:
            from argon2 import PasswordHasher

            hashed = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1).hash(login[1])
            (folder / "passwords").write_text(f"{login[0]}:{hashed}\n")
            options = {"password_file": str(folder / "passwords")}
            plugins = {"amqtt.plugins.authentication.FileAuthPlugin": options}
        self._config = {"listeners": {"default": listener}, "plugins": plugins}
        self._process = None

    def start(self):
        self._process = _PROCESSES.Process(target=_run_amqtt, args=[self._config], daemon=True)
        self._process.start()
        wait_until(lambda: is_listening(self.port))

    def stop(self):
        if self._process:
            self._process.kill()
            self._process.join()
            self._process = None


def _run_amqtt(config):
    from amqtt.broker import Broker

    async def serve():
        await Broker(config).start()
        await asyncio.Event().wait()

    logging.disable()
    asyncio.run(serve())


class Mosquitto:
    def __init__(self, folder, login=None, certificate=None):
        self.port = free_port()
        # As root it would become another user, who cannot read the folder.
        lines = ["user root", f"listener {self.port} {HOST}"]
        lines.append(f"allow_anonymous {'false' if login else 'true'}")
        if login:
            subprocess.run(
                ["mosquitto_passwd", "-c", "-b", folder / "passwords", *login], check=True
            )
            lines.append(f"password_file {folder / 'passwords'}")
        if certificate:
            lines += [f"certfile {certificate}", f"keyfile {certificate}"]
        self._config = folder / "mosquitto.conf"
        self._config.write_text("\n".join(lines) + "\n")
        self._process = None

    def start(self):
        program = shutil.which("mosquitto", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
        assert program, "Mosquitto is not installed"
        self._process = subprocess.Popen([program, "-c", self._config], stderr=subprocess.DEVNULL)
        wait_until(lambda: is_listening(self.port))

    def stop(self):
        if self._process:
            self._process.kill()
            self._process.wait()
            self._process = None


def new_broker(folder, **options):
    kinds = {"amqtt": Amqtt, "mosquitto": Mosquitto}
    return kinds[os.environ.get("BLOCKPOST_TEST_BROKER", "amqtt")](folder, **options)


class Other:
    """It hears everything on the broker."""

    def __init__(self, port):
        self.heard = defaultdict(list)
        self.retained = {}  # what was there when it came
        # amqtt hangs a client that connects just as it forgets another.
        wait_until(lambda: self._join(port), self.leave)

    def _join(self, port):
        subscribed = threading.Event()
        self._client = client = Client(CallbackAPIVersion.VERSION2, reconnect_on_failure=False)
        client.on_connect = lambda *_: client.subscribe("#")
        client.on_subscribe = lambda *_: subscribed.set()
        client.on_message = self._hear
        client.connect(HOST, port)
        client.loop_start()
        return subscribed.wait(5)

    def say(self, topic, payload, retain=False):
        self._client.publish(topic, payload, qos=1, retain=retain).wait_for_publish(PATIENCE_S)

    def last(self, topic):
        return self.heard[topic][-1] if self.heard[topic] else None

    def leave(self):
        self._client.disconnect()
        self._client.loop_stop()

    def _hear(self, _client, _data, message):
        text = message.payload.decode(errors="replace")
        if message.retain:
            self.retained[message.topic] = text
        self.heard[message.topic].append(text)
