"""The main window, its menus and panes, and opening, saving, importing and recovery."""
