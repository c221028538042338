"""Equations, mentions of numbered things, their links, and old addresses."""
