"""`blockpost panel`: the instruments in a browser.

Each world runs on a stage, in a thread of its own. Browsers post orders to the stage, and get
pictures back. The page in static/ only draws: every decision is the firmware's.
"""
