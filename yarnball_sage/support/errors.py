"""The exceptions of the package."""


class YarnballError(Exception):
    """The base of every error that the package raises on purpose.

    An error caused by bad input is also a ``ValueError``.

    >>> try:
    ...     yb.GridLink([])
    ... except yb.YarnballError as error:
    ...     print(error)
    the link is empty; give at least one component
    """


class InputError(YarnballError, ValueError):
    """The input breaks a rule. The message names the rule, the place and the remedy."""


class PointError(InputError):
    """A fault at a known ``row`` among all points, or at a known lattice ``site``.

    A reader turns either into a line of its file.
    """

    def __init__(
        self, message: str, row: int | None = None, site: tuple[int, ...] | None = None
    ) -> None:
        super().__init__(message)
        self.row, self.site = row, site


class TooLargeError(InputError):
    """The input is valid, but past a limit on size or on estimated time.

    >>> try:
    ...     yb.random_yarn_ball(1000)
    ... except yb.TooLargeError as error:
    ...     print(error)
    the link would have 1,000,000,000 edges; the limit is 268,435,456
    """


class MissingDependencyError(YarnballError, ImportError):
    """The call needs an optional package. The message says how to get it."""
