"""Joins a layout to JMRI and model-railway-signals through an MQTT broker."""
