"""From a student's file to answers by step, and to the student whose answers they are."""
