"""Courses, rosters and variants: everything up to handing a task out."""
