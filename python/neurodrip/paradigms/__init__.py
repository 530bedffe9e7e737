"""Paradigms that run in a window, on a running recording or on a simulated user. Copy one, and change it."""
