"""Colours on paper, and on a light screen."""

from noise_desk.document.blocks import Tone

ACCENT = "#1d5c87"
RULE = "#c9d1d8"
SHADE = "#eef2f5"
INKS = {
    Tone.PLAIN: "#1b232a",
    Tone.MUTED: "#5a6671",
    Tone.GOOD: "#1a6b3c",
    Tone.CAUTION: "#935300",
    Tone.ALERT: "#b3261e",
}
PALETTE = (ACCENT, "#c2570c", "#1a7f4b", "#8e44ad", "#b3261e", "#5a6671")
