"""Settings, URLs, the Celery app and the entry point of the command line."""
