"""Files for Moodle and Canvas. Shyfr never connects to either."""
