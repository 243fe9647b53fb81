"""`blockpost demo`: a built-in scenario, told in plain words as it runs."""
