import logging
import re


class WithoutLinks(logging.Formatter):
    """A student's link is their password, and logs get passed around."""

    def format(self, record: logging.LogRecord) -> str:
        return re.sub("/s/[0-9a-f]{32}", "/s/…", super().format(record))
