"""Messages shown over the picture for a while. The program's warnings land here too."""

import logging
import time
from typing import NamedTuple

_SECONDS_SHOWN = 6.0
_MOST = 4


class Notice(NamedTuple):
    text: str
    is_problem: bool
    until: float


class Notices(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self._by_topic: dict[str, Notice] = {}

    def say(self, text: str, topic: str = "", problem: bool = False, seconds: float = _SECONDS_SHOWN) -> None:
        """A notice replaces the last one on its topic."""
        self._by_topic[topic or text] = Notice(text, problem, time.monotonic() + seconds * (1 + problem))

    def withdraw(self, topic: str) -> None:
        self._by_topic.pop(topic, None)

    def emit(self, record: logging.LogRecord) -> None:
        self.say(record.getMessage(), problem=True)

    def current(self) -> list[Notice]:
        now = time.monotonic()
        for topic, notice in self._by_topic.copy().items():  # a level that is opening may warn from its thread
            if notice.until <= now:
                self.withdraw(topic)
        return list(self._by_topic.values())[-_MOST:]
