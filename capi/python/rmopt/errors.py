"""The exceptions of the package. Each status of the C API has one, which is also the nearest built-in exception."""


class Error(Exception):
    """The base of every error that the library reports."""


class InvalidArgumentError(Error, ValueError):
    """A wrong shape or size, or a value out of range."""


class ArgumentTypeError(InvalidArgumentError, TypeError):
    """A value of the wrong type, such as a complex array in place of a real one."""


class UnknownNameError(Error, ValueError):
    """No algorithm, option, choice, statistic or retraction has this name."""


class UnsupportedError(Error, ValueError):
    """These parts cannot work together."""


class InvalidStateError(Error, RuntimeError):
    """The call is not possible at this moment."""


class NotOnManifoldError(Error, ValueError):
    """A point is too far from its manifold to be projected onto it."""


class CallbackFailedError(Error, RuntimeError):
    """A callback broke its contract, or failed on another rank. One that raises gives its own exception instead."""


class NumericalFailureError(Error, ArithmeticError):
    """There is no answer for these numbers."""


class OutOfMemoryError(Error, MemoryError):
    """The problem does not fit in memory."""


class InternalError(Error, RuntimeError):
    """A defect in rmopt."""


class Undefined(Exception):  # noqa: N818, since it is an answer and not an error
    """Raise it from a callback to say that there is no value here. A solver then tries a shorter step."""


BY_STATUS_NAME: dict[str, type[Error]] = {
    "invalid_argument": InvalidArgumentError,
    "unknown_name": UnknownNameError,
    "unsupported": UnsupportedError,
    "invalid_state": InvalidStateError,
    "not_on_manifold": NotOnManifoldError,
    "callback_failed": CallbackFailedError,
    "numerical_failure": NumericalFailureError,
    "out_of_memory": OutOfMemoryError,
    "internal_error": InternalError,
}
