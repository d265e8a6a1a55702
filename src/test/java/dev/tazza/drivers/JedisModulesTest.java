package dev.tazza.drivers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;
import java.util.Map;
import org.json.JSONArray;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.RedisClient;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.bloom.BFInsertParams;
import redis.clients.jedis.bloom.BFReserveParams;
import redis.clients.jedis.json.JsonSetParams;
import redis.clients.jedis.json.Path2;

/** Jedis's own JSON and Bloom methods. */
class JedisModulesTest {
    @ServerTest
    void workInBothProtocols(TestServer server) {
        for (RedisProtocol protocol : RedisProtocol.values()) {
            try (RedisClient jedis = RedisClient.builder()
                    .hostAndPort("127.0.0.1", server.port())
                    .clientConfig(DefaultJedisClientConfig.builder()
                            .timeoutMillis(60_000)
                            .protocol(protocol)
                            .build())
                    .build()) {
                useJson(jedis);
                useBloomFilters(jedis);
                jedis.flushAll();
            }
        }
    }

    private static void useJson(RedisClient jedis) {
        Path2 name = Path2.of("name");
        Path2 sizes = Path2.of("sizes");
        assertEquals("OK", jedis.jsonSet("cup", "{\"name\":\"café\",\"sizes\":[1,2],\"hot\":true}"));
        assertNull(jedis.jsonSetWithEscape("cup", name, "mug", new JsonSetParams().nx()));
        assertEquals(List.of(7L), jedis.jsonStrAppend("cup", name, "!!"));
        assertEquals(List.of("café!!"), ((JSONArray) jedis.jsonGet("cup", name)).toList());
        assertEquals(List.of(String.class), jedis.jsonType("cup", name));
        assertEquals(List.of(false), jedis.jsonToggle("cup", Path2.of("hot")));
        assertEquals(List.of(4L), jedis.jsonArrAppend("cup", sizes, 3, 4));
        assertEquals(List.of(5L), jedis.jsonArrInsert("cup", sizes, 0, 0));
        assertEquals(List.of(3L), jedis.jsonArrIndex("cup", sizes, 3));
        assertEquals(List.of(4.0), jedis.jsonArrPop("cup", sizes));
        assertEquals(List.of(2L), jedis.jsonArrTrim("cup", sizes, 1, 2));
        assertEquals(
                "[2.5]", jedis.jsonNumIncrBy("cup", Path2.of("sizes[1]"), 0.5).toString());
        assertEquals("OK", jedis.jsonMerge("cup", Path2.ROOT_PATH, "{\"hot\":null}"));
        assertEquals(List.of(List.of("name", "sizes")), jedis.jsonObjKeys("cup", Path2.ROOT_PATH));
        assertEquals("[[[1,2.5]], null]", jedis.jsonMGet(sizes, "cup", "none").toString());
        assertTrue(jedis.jsonDebugMemory("cup", sizes).get(0) > 0);
        assertEquals(1, jedis.jsonClear("cup", sizes));
        assertEquals(1, jedis.jsonDel("cup"));
    }

    private static void useBloomFilters(RedisClient jedis) {
        assertEquals(
                "OK",
                jedis.bfReserve(
                        "seen", 0.001, 2, BFReserveParams.reserveParams().expansion(4)));
        assertTrue(jedis.bfAdd("seen", "a"));
        assertEquals(List.of(false, true), jedis.bfMAdd("seen", "a", "b"));
        assertEquals(
                List.of(true),
                jedis.bfInsert("seen", BFInsertParams.insertParams().noCreate(), "c"));
        assertFalse(jedis.bfExists("seen", "d"));
        assertEquals(10L, jedis.bfInfo("seen").get("Capacity"));
        for (Map.Entry<Long, byte[]> chunk = jedis.bfScanDump("seen", 0);
                chunk.getKey() != 0;
                chunk = jedis.bfScanDump("seen", chunk.getKey())) {
            assertEquals("OK", jedis.bfLoadChunk("copy", chunk.getKey(), chunk.getValue()));
        }
        assertEquals(List.of(true, false), jedis.bfMExists("copy", "c", "d"));
        assertEquals(3, jedis.bfCard("copy"));
    }
}
