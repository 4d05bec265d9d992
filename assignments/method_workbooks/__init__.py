"""An instructor's Excel workbook as a method. Start with `reading.py`."""
