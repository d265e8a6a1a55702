"""Sends tasks to a running worker of the application in tasks.py and checks what comes back."""

import time
import unittest

from celery import chord

from tasks import add, app, flaky, now, take_turn, total


class CeleryTest(unittest.TestCase):
    def test_a_chain_passes_results_on(self) -> None:
        self.assertEqual(10, (add.s(1, 2) | add.s(3) | add.s(4))().get())

    def test_a_chord_gathers_its_group(self) -> None:
        self.assertEqual(380, chord(add.s(n, n) for n in range(20))(total.s()).get())

    def test_a_countdown_holds_a_task_back(self) -> None:
        sent = time.time()
        self.assertGreater(now.apply_async(countdown=0.4).get(), sent + 0.3)

    def test_a_task_is_retried_up_to_its_limit(self) -> None:
        recovers, gives_up = flaky.delay(2), flaky.delay(3)
        self.assertEqual(2, recovers.get())
        with self.assertRaisesRegex(ValueError, "attempt 3 failed"):
            gives_up.get()

    def test_a_queue_added_by_remote_control_is_served_by_priority(self) -> None:
        turns = [take_turn.apply_async(queue="ranked", priority=priority) for priority in (6, 0, 9, 3)]
        while not app.control.add_consumer("ranked", reply=True, limit=1):
            pass  # A broadcast is lost on a worker that is still starting.
        self.assertEqual([3, 1, 4, 2], [turn.get() for turn in turns])


if __name__ == "__main__":
    unittest.main()
