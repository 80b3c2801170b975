"""Dialogs with a content of their own: previews, help and validation."""
