"""The result of a fit."""

from dataclasses import dataclass

from models.sindh.reporting import Sample

MAX_R_HAT = 1.05
MIN_EFFECTIVE_SIZE = 400


@dataclass(frozen=True, eq=False)
class Posterior:
    """Draws of the twelve parameters for one duration of natural immunity, with diagnostics."""

    sample: Sample
    r_hat: dict[str, float]
    effective_size: dict[str, float]
    dic: float
    steps: int

    @property
    def converged(self) -> bool:
        """Whether t0 and R0, which alone reach the projections, are well sampled."""
        return all(
            self.r_hat[name] < MAX_R_HAT and self.effective_size[name] > MIN_EFFECTIVE_SIZE
            for name in ("t0", "r0")
        )
