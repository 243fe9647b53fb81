"""Inputs that the bridge feeds over the console. The board decides what its silence means."""
