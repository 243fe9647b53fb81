"""Searches every reachable state of a layout's instruments.

specimen and machine turn one real instrument into a table, a section joins two such tables to a
line and its traffic, and search visits all that they can reach.
"""
