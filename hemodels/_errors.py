"""What a solver raises when it cannot finish."""


class ConvergenceError(RuntimeError):
    """A solver stopped before its market cleared.

    Attributes
    ----------
    market : str
        The market or condition that was furthest from clearing.
    residual : float
        Its last error.
    """

    def __init__(self, market: str, residual: float) -> None:
        # Passing both on lets the error be pickled back from a worker.
        super().__init__(market, residual)
        self.market = market
        self.residual = residual

    def __str__(self) -> str:
        return f"{self.market} did not converge: the last residual was {self.residual:.3g}"
