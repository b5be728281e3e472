"""The exceptions and warnings. The native half raises them by these names."""

import re
import warnings

_OPTION = re.compile(r"(?<![\w-])--([a-z]+(?:-[a-z]+)*)")
# The command's advice on the number of operands, which is about the shell.
_SHELL_ADVICE = re.compile(r"(got \d+ operands?).*")


class Error(Exception):
    """Any failure of alg."""


class InputError(Error, ValueError):
    """Bad input, or a question that has no answer in its ring."""


class TextError(InputError):
    """A text that cannot be read. `line[start:end]` is at fault."""

    def __init__(self, message: str, line: str = "", start: int = 0, end: int = 0) -> None:
        super().__init__(message, line, start, end)
        self.message = message
        self.line = line
        self.start = start
        self.end = end

    def __str__(self) -> str:
        marks = " " * self.start + "^" * max(1, self.end - self.start)
        return f"{self.message}\n    {self.line.rstrip()}\n    {marks}"


class DivisionByZero(InputError, ZeroDivisionError):
    """A divisor is zero."""

    def __init__(self, message: str = "division by zero") -> None:
        super().__init__(message)


class UsageError(Error, TypeError, ValueError):
    """Operands or options that a function does not take."""


class LimitError(Error):
    """A limit was reached."""


class Timeout(LimitError, TimeoutError):
    """The time is up."""

    def __init__(self, message: str = "the time limit was reached") -> None:
        super().__init__(message)


class OutOfMemory(LimitError, MemoryError):
    """The process has passed `max_memory`, or the system has refused it more."""

    def __init__(self, message: str = "the memory limit was reached (see max_memory=)") -> None:
        super().__init__(message)


class InternalError(Error, RuntimeError):
    """A fault of alg itself."""


class Note(UserWarning):
    """A choice in reading, beside a plain value; or a record or a job that is done again."""


class Unproven(UserWarning):
    """A plain value that rests on random choices, which were checked but not proved."""


def with_keywords(message: str) -> str:
    """A message of the command, with `max_bits=` for `--max-bits`."""
    keywords = _OPTION.sub(lambda option: option[1].replace("-", "_") + "=", message)
    return re.sub(r"\b(ring|extend)= (?=[A-Z'])", r"\1=", keywords)


def refusal(kind: type[Error], message: str, excerpt: tuple[str, int, int] | None) -> Error:
    if kind is TextError and excerpt:
        return TextError(with_keywords(message), *excerpt)
    return kind(with_keywords(_SHELL_ADVICE.sub(r"\1", message)))


def inexact(number: object) -> UsageError:
    return UsageError(
        f"{number} is a floating-point number, which is not exact; "
        f"write a Fraction, or a text such as '0.1' or '1/3'"
    )


def warn(note: str) -> None:
    warnings.warn(note, Note, stacklevel=2)


def log(event: str) -> None:
    # Few programs get here, and the others are spared the import.
    import logging

    logging.getLogger("alg").info("%s", event)
