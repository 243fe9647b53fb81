"""Takes the place of main.py, to time the shipped firmware's idle scan on the chip."""

import gc
from time import sleep_ms, ticks_diff, ticks_us

from blockpost_firmware.lifecycle import life

SCANS = 1000
scans = life()
for _ in range(2 * SCANS):  # until the needles' first pulses and the console are done
    next(scans)
    sleep_ms(1)
left = SCANS
began = took_us = allocated = 0  # a new name could make the table of names grow
free = gc.mem_free()
began = ticks_us()
for _ in scans:
    left -= 1
    if not left:
        break
took_us = ticks_diff(ticks_us(), began)
allocated = free - gc.mem_free()
print('{"scan_us":%d,"allocated":%d}' % (took_us // SCANS, allocated))
