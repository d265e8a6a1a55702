"""A Celery application whose broker and result backend are the server at REDIS_URL."""

import os
import time

from celery import Celery

app = Celery("tasks", broker=os.environ["REDIS_URL"], backend=os.environ["REDIS_URL"])


@app.task
def add(a: int, b: int) -> int:
    return a + b


@app.task
def total(numbers: list[int]) -> int:
    return sum(numbers)


@app.task
def now() -> float:
    return time.time()


@app.task
def take_turn() -> int:
    return app.backend.client.incr("turns")


@app.task(bind=True, autoretry_for=(ValueError,), max_retries=2, default_retry_delay=0.05)
def flaky(self, failures: int) -> int:
    if self.request.retries < failures:
        raise ValueError(f"attempt {self.request.retries + 1} failed")
    return self.request.retries
