"""The record of an answer, and what explains it."""
