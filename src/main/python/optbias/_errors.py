"""What can go wrong."""


class InputError(ValueError):
    """The input or a keyword cannot be used. The message gives the cause and what to do."""


class JavaNotFoundError(RuntimeError):
    """There is no Java that can run optbias. The message says how to get one."""


class OptbiasWarning(UserWarning):
    """A reason to distrust a result."""
