"""Workloads from Redis's public benchmark specification, redis/redis-benchmarks-specification at commit 15164ed.

They were chosen by rule: of the specifications whose clients send one command, the two with the best priority and
different commands in each command group, ties going by name. Each row bears its specification's name and has its data,
pipeline and connections. The load comes from redis-benchmark, so keys are drawn at random and have twelve digits, and a
range of sizes is its middle. No data set has more than a million keys or entries.
"""

import hashlib

from .harness import Bench
from .rates import Row, measure, table
from .server import RANDOM, Words

MILLION = 1_000_000
KEY = f"memtier-{RANDOM}"
HLL_KEY = f"{{T:{RANDOM}}}_metric_a_window_b_period_c_segment_d_aggregate_e_v1_v2_v3_v4_v5_v6"
HUNDRED_MEMBERS = [f"member{number:04}" for number in range(100)]
FIVE_FIELDS = [f"field{number}" for number in range(1, 6)]
SICILY = ("GEOADD", "Sicily", 13.361389, 38.115556, "Palermo", 15.087269, 37.502669, "Catania")
EDGES = ("GEOADD", "Sicily", 12.758489, 38.788135, "edge1", 17.241510, 38.788135, "edge2")
LIMIT_BY_BITS = ("local k=KEYS[1];local limit=tonumber(ARGV[1]);local c=redis.call('BITCOUNT',k);"
                 "if c>=limit then return {0,0,c} else return {1,limit-c,c} end")
TOUCH_HASHES = ("redis.call('hset', 'h1', 'k', 'v');redis.call('hset', 'h2', 'k', 'v');"
                "redis.call('expire', 'h1', 3600);redis.call('expire', 'h2', 3600);return")
RENEW_GROUP = "redis.call('xgroup', 'destroy', 'stream', 'group') redis.call('xgroup', 'create', 'stream', 'group', 0)"


def _data(size: int) -> str:
    return "x" * size


def _row(name: str, words: Words, pipeline: int, requests: int, *fill: tuple[int, Words], keys: int = MILLION,
         connections: int = 200, reset: Words = ()) -> Row:
    return Row(name, words, pipeline, requests, keys, fill, connections, reset)


ROWS = (
    _row("string-set-with-get-option-10B", ("SET", KEY, _data(10), "GET"), 16, 320_000,
         (MILLION, ("SET", KEY, _data(10)))),
    _row("string-append-1-100B-pipeline-10", ("APPEND", KEY, _data(50)), 10, 200_000, (MILLION, ("SET", KEY, "x"))),
    _row("hash-hmget-5-fields-with-100B-values-pipeline-10", ("HMGET", KEY, *FIVE_FIELDS), 10, 120_000,
         (MILLION, ("HSET", KEY, *(word for field in FIVE_FIELDS for word in (field, _data(100)))))),
    _row("load-hash-1-fields-with-1000B-values-expiration",
         ("HSETEX", KEY, "EX", 60, "FIELDS", 1, "field:1", _data(1000)), 1, 40_000, keys=100_000),
    _row("growlist-10-elements-lset-listpack-to-quicklist", ("LSET", "list", 5, _data(9000)), 1, 30_000,
         (10, ("RPUSH", "list", _data(10)))),
    _row("list-10-elements-lrange-all-elements-pipeline-10", ("LRANGE", "list", 0, -1), 10, 200_000,
         (10, ("RPUSH", "list", _data(10)))),
    _row("set-100-elements-sismember-is-a-member", ("SISMEMBER", "set", HUNDRED_MEMBERS[29]), 1, 40_000,
         (1, ("SADD", "set", *HUNDRED_MEMBERS))),
    _row("set-10K-elements-hashtable-srandmember-count-100", ("SRANDMEMBER", "set", 100), 10, 30_000,
         *((1, ("SADD", "set", *range(first, first + 1000))) for first in range(1, 10_000, 1000))),
    _row("zset-10K-elements-skiplist-zrandmember-count-5K", ("ZRANDMEMBER", "zset", 5000), 4, 800,
         (10_000, ("ZADD", "zset", 1, f"member:{RANDOM}"))),
    _row("zset-100-elements-zrangebyscore-all-elements-long-scores",
         ("ZRANGEBYSCORE", "zset", 0, 10**9, "WITHSCORES"), 1, 12_000,
         *((1, ("ZADD", "zset", 10**7 + rank, member)) for rank, member in enumerate(HUNDRED_MEMBERS))),
    _row("load-stream-1-fields-with-100B-values-pipeline-10", ("XADD", KEY, "MAXLEN", "~", 1, "*", "field", _data(100)),
         10, 120_000),
    _row("stream-xreadgroup-count-100-custom-ids",
         ("XREADGROUP", "GROUP", "group", "consumer", "COUNT", 100, "STREAMS", "stream", ">"), 1, 4000,
         (MILLION, ("XADD", "stream", f"{RANDOM}-1", "field", _data(100))), connections=100,
         reset=("EVAL", RENEW_GROUP, 0)),
    _row("array-arget-100K-random", ("ARGET", "array", RANDOM), 10, 250_000,
         (100_000, ("ARSET", "array", RANDOM, _data(100))), keys=100_000),
    _row("array-arring-100K-size-100B", ("ARRING", "ring", 100_000, _data(100)), 10, 250_000),
    _row("bitmap-bitpos-pipeline-10", ("BITPOS", KEY, 1), 10, 250_000,
         (MILLION, ("SETBIT", KEY, 511, 0)), (MILLION, ("SETBIT", KEY, 7, 1)), connections=100),
    _row("bitmap-getbit-pipeline-10", ("GETBIT", KEY, 1), 10, 250_000, (MILLION, ("SETBIT", KEY, 1, 1)),
         connections=100),
    _row("multiple-hll-pfcount-1key-multitenant-tagged", ("PFCOUNT", HLL_KEY), 1, 40_000,
         (MILLION, ("PFADD", HLL_KEY, _data(10)))),
    _row("pfadd-4KB-values-pipeline-10", ("PFADD", "hll", RANDOM + _data(4084)), 10, 80_000, connections=4),
    _row("geo-2-elements-geopos", ("GEOPOS", "Sicily", "Palermo", "Catania"), 1, 40_000, (1, SICILY)),
    _row("geo-2-elements-geosearch-fromlonlat-withcoord",
         ("GEOSEARCH", "Sicily", "FROMLONLAT", 15, 37, "BYBOX", 400, 400, "km", "ASC", "WITHCOORD", "WITHDIST"), 1,
         30_000, (1, SICILY), (1, EDGES)),
    _row("generic-expire-pipeline-10", ("EXPIRE", KEY, 3600), 10, 200_000,
         (MILLION, ("HSET", KEY, "field", _data(100))), connections=100),
    _row("generic-ttl-pipeline-10", ("TTL", KEY), 10, 250_000, (MILLION, ("SETEX", KEY, 3600, _data(100))),
         connections=100),
    _row("playbook-rate-limiting-lua-100k-sessions", ("EVAL", LIMIT_BY_BITS, 1, RANDOM, 2 * MILLION), 1, 30_000,
         (100_000, ("EVAL", "redis.call('setbit', KEYS[1], tonumber(KEYS[1]), 1)", 1, RANDOM)), keys=100_000),
    _row("lua-evalsha-hset-expire", ("EVALSHA", hashlib.sha1(TOUCH_HASHES.encode()).hexdigest(), 0), 1, 30_000,
         (1, ("SCRIPT", "LOAD", TOUCH_HASHES))),
    _row("pubsub-publish-1K-channels-10B-no-subscribers", ("PUBLISH", KEY, _data(10)), 10, 250_000, keys=1000),
    _row("connection-hello-pipeline-10", ("HELLO", 2, "SETNAME", KEY), 10, 120_000),
    _row("connection-ping-pipeline-10", ("PING",), 10, 300_000),
    _row("server-time-pipeline-10", ("TIME",), 10, 250_000),
    _row("generic-info-all", ("INFO", "ALL"), 1, 3000, (MILLION, ("SET", KEY, _data(10))), connections=40),
)


def workloads(bench: Bench) -> None:
    table(bench, "specification")
    with bench.settled_servers() as servers:
        for row in ROWS:
            if bench.wants(row.name):
                for server in servers:
                    server.call("FLUSHALL")
                measure(bench, servers, row, charted=False)
