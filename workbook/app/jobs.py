"""Long work, done in the background while the page watches. Its results are in files, so stopping loses only time."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from workbook.app.advice import OUR_FAULT
from workbook.errors import MENDABLE, WorkbookError, in_words


@dataclass
class Job:
    step: str
    verb: str
    done: int = 0
    total: int = 0
    running: bool = True
    error: str = ""
    remarks: list[str] = field(default_factory=list)
    result: Any = None

    def progress(self, done: int, total: int) -> None:
        self.done, self.total = done, total


class Jobs:
    """One at a time for each assignment, whose latest of each step is kept."""

    def __init__(self) -> None:
        self._latest: dict[Path, dict[str, Job]] = {}
        self.lock = threading.RLock()

    def latest(self, folder: Path, step: str) -> Job | None:
        return self._latest.get(folder, {}).get(step)

    def running(self, folder: Path) -> Job | None:
        return next((job for job in list(self._latest.get(folder, {}).values()) if job.running), None)

    def check_idle(self, folder: Path) -> None:
        if busy := self.running(folder):
            raise WorkbookError(f"{busy.verb} is still under way. Try again when it has finished.")

    def start(self, folder: Path, job: Job, work: Callable[[Job], None]) -> None:
        with self.lock:
            self.check_idle(folder)
            self._latest.setdefault(folder, {})[job.step] = job
        threading.Thread(target=_carry_out, args=(job, work), daemon=True).start()


def _carry_out(job: Job, work: Callable[[Job], None]) -> None:
    try:
        work(job)
    except MENDABLE as error:
        job.error = in_words(error)
    except Exception:
        logging.exception("%s failed", job.verb)
        job.error = OUR_FAULT
    finally:
        job.running = False
