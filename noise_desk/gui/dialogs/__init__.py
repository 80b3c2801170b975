"""Questions, previews and messages."""
