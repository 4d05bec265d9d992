from django.utils import translation


def current_language() -> str:
    """The language of the page or the sheet being made."""
    return translation.get_language() or "en"
