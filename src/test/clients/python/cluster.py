"""Writes and reads keys all over a cluster until it is ended, and keeps its count of rounds and errors there."""

import itertools
import os
import time

from redis.cluster import RedisCluster
from redis.exceptions import RedisClusterException, RedisError

KEYS = [f"{{06S}}redis-py:{n}" if n % 10 == 0 else f"redis-py:{n}" for n in range(30)]


def main() -> None:
    cluster = RedisCluster.from_url(os.environ["REDIS_URL"], decode_responses=True)
    errors = 0
    for turn in itertools.count(1):
        try:
            for key in KEYS:
                cluster.set(key, turn)
                if cluster.get(key) != str(turn):
                    raise RedisError(f"{key} lost its value")
            cluster.set("redis-py", f"{turn} {errors}")
        except (RedisError, RedisClusterException) as error:
            print(error, flush=True)
            errors += 1
        time.sleep(0.01)


if __name__ == "__main__":
    main()
