"""Words of a method in the product's languages."""

from dataclasses import dataclass

LANGUAGES = ("en", "uk")


@dataclass(frozen=True)
class Text:
    en: str = ""
    uk: str = ""

    def get(self, language: str) -> str:
        """The text in this language, or in the other when it has no translation."""
        return (self.uk or self.en) if language == "uk" else (self.en or self.uk)

    def __bool__(self) -> bool:
        return bool(self.en or self.uk)
