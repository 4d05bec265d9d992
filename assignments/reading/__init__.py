"""The reader of users' files: `tables` for a file, `archives` for many, `numbers` for a cell."""
