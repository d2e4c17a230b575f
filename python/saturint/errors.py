"""Bad input. An integral that is merely not solved is no error."""


class Error(ValueError):
    """An integrand, an option or a file cannot be used."""


class ParseError(Error):
    """A text cannot be read. The cause is in `text[start:end]`."""

    def __init__(self, message: str, text: str, start: int, end: int) -> None:
        super().__init__(message, text, start, end)
        self.message, self.text, self.start, self.end = message, text, start, end

    def __str__(self) -> str:
        context = 40
        before = self.text[: self.start][-context:]
        excerpt = before + self.text[self.start : self.start + context]
        line = "".join(" " if character.isspace() else character for character in excerpt)
        marks = "^" * min(max(self.end - self.start, 1), context)
        return f"{self.message}\n  {line}\n  {' ' * len(before)}{marks}"


class UnsupportedError(Error):
    """A SymPy integrand applies a function that saturint does not know to the variable."""


class InputWarning(UserWarning):
    """The answer may be to another question than the one that was meant."""
