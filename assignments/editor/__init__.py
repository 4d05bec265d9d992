"""A course's own methods in the browser: copying, importing, editing and printing them."""
