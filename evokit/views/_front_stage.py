"""The explorer's left panel for several objectives: the values of the population."""

import numpy as np

from evokit.problems.objectives import nondominated
from evokit.views._film import Film, Frame
from evokit.views._player import Stage


class FrontStage(Stage):
    """Shows the first two objectives of each feasible individual, as the front forms."""

    def _draw_backdrop(self) -> str:
        """Label the axes and mark the reference point. Return the key to the marks."""
        problem = self.problem
        assert problem.reference is not None
        self.ax.set(xlabel="objective 1", ylabel="objective 2")
        self.ax.plot(*problem.reference[:2], "x", color="black")
        better = "Up and right" if problem.maximize else "Down and left"
        key = (
            "Dots: the population. Specks: the run's final front. Cross: the reference point. "
            f"{better} is better."
        )
        if problem.objectives > 2:
            key += f" Only 2 of the {problem.objectives} objectives are shown."
        return key

    def load(self, film: Film) -> None:
        """Take a new film, and fit the axes to its last front and to the reference point."""
        assert self.problem.reference is not None
        self._film = film
        self._rows = max(len(frame.points) for frame in film.frames)
        last = film.frames[-1].objectives
        assert last is not None
        sign = -1 if self.problem.maximize else 1
        front = last[nondominated(sign * last), :2]
        self._trail.set_data(*front.T)

        corners = sign * np.vstack([front, self.problem.reference[:2]])
        span = np.ptp(corners, axis=0)
        span = np.where(span > 0, span, 1)
        best = corners.min(axis=0) - 0.05 * span
        worst = corners.max(axis=0) + [0.1, 1] * span  # room to watch the population come in
        x_limits, y_limits = np.sort(sign * np.column_stack([best, worst]))
        self.ax.set(xlim=x_limits, ylim=y_limits)

    def _marks(self, frame: Frame) -> dict[str, np.ndarray]:
        """The (k, 2) places of the "dots". One that lies outside the picture is put on its edge."""
        assert frame.objectives is not None
        low, high = np.transpose([self.ax.get_xlim(), self.ax.get_ylim()])
        return {"dots": frame.objectives[:, :2].clip(low, high)}

    def _shows_bits(self) -> bool:
        return False

    def _title(self, frame: Frame) -> str:
        """The line above a frame: its generation and its hypervolume."""
        if np.isnan(frame.best_f):
            return f"generation {frame.generation:,}: nothing feasible"
        return f"generation {frame.generation:,}: hypervolume {frame.best_f:.4g}"
