"""Everything after handing in: reading answers, marking them, gradebooks and feedback."""
