"""The plain way to do it: a task for each contact, which polls every 10 ms and accepts two equal
samples. The benchmark puts the board's PINS in front of this file."""

import asyncio

from machine import ADC, Pin

send = Pin(PINS["line_send"], Pin.OUT, value=0)
listen = Pin(PINS["line_listen"], Pin.OUT, value=1)
bell = Pin(PINS["bell"], Pin.OUT, value=0)
sense = ADC(Pin(PINS["line_sense"]))


async def watch(read, changed):
    accepted = last = read()
    while True:
        await asyncio.sleep_ms(10)
        sample = read()
        if sample == last != accepted:
            accepted = sample
            changed(accepted)
        last = sample


def plunger_moved(level):
    listen.value(level)
    send.value(not level)


async def main():
    await asyncio.gather(
        watch(Pin(PINS["plunger"], Pin.IN, Pin.PULL_UP).value, plunger_moved),
        watch(lambda: listen.value() and sense.read_u16() > 0x8000 + 2000, bell.value),
    )


asyncio.run(main())
