"""Tests of newly wired boards, made while they are held out of service."""
