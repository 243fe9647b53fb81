"""Reads and checks layout files, and gives every port its pins."""
