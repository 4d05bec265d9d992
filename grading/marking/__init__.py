"""The marking rule of docs/marking.md as pure functions. `marker.mark_sheets` is the way in."""
