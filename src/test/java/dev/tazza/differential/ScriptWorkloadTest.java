package dev.tazza.differential;

import java.util.List;

public class ScriptWorkloadTest extends DifferentialTest {
    private static final List<String> SCRIPTS = List.of(
            "return {KEYS, ARGV}",
            "return ARGV[1] + 0",
            "if redis.call('get', KEYS[1]) == ARGV[1] then return redis.call('del', KEYS[1]) end return 0",
            "local n = redis.call('incr', KEYS[1]) if n == 1 then redis.call('pexpire', KEYS[1], '90000000')"
                    + " end return n",
            "redis.call('append', KEYS[1], ARGV[1]) error(ARGV[2])",
            "return {pcall(redis.call, 'hset', KEYS[1], unpack(ARGV))}",
            "return {xpcall(function() return redis.call('llen', KEYS[1]) end, function(e) return type(e) end)}",
            "redis.call('select', 1) return redis.call('rpush', KEYS[1], unpack(ARGV))",
            "redis.call('set', KEYS[1], cjson.encode(ARGV)) return cjson.decode(redis.call('get', KEYS[1]))",
            "redis.call('set', KEYS[1], cmsgpack.pack(ARGV)) return cmsgpack.unpack(redis.call('get', KEYS[1]))",
            "return {cjson.decode(ARGV[1])}",
            "return {struct.unpack('>hc0', struct.pack('>hc0', #ARGV[1], ARGV[1]))}",
            "return {redis.sha1hex(ARGV[1]), bit.tohex(#ARGV)}",
            "return {redis.status_reply(ARGV[1]), redis.error_reply('CODE ' .. #ARGV), true, false, 2.9, nil, 1}",
            "redis.setresp(3) return {true, false, {double = 1.5}, {big_number = '12'}, {map = {[#ARGV] = KEYS}}}",
            "return {{set = {[#ARGV] = true}}, {verbatim_string = {format = 'txt', string = ARGV[1]}}}",
            "local next = coroutine.wrap(function() coroutine.yield(redis.call('type', KEYS[1])) end) return"
                    + " {next(), next()}",
            "coroutine.wrap(function() error(ARGV[1]) end)()",
            "undeclared = ARGV[1]",
            "return undeclared",
            "return return",
            "#!lua flags=no-writes\nreturn redis.call('getdel', KEYS[1])",
            "#!lua flags=odd\nreturn 1");

    private static final String LIBRARY = """
            #!lua name=%s
            redis.register_function('%s', function(keys, args) return redis.call('rpush', keys[1], unpack(args)) end)
            """;

    ScriptWorkloadTest() {
        super(workload());
    }

    public static Workload workload() {
        return new Workload()
                .define("script", random -> SCRIPTS.get(random.nextInt(SCRIPTS.size())))
                .define(
                        "relay",
                        random -> (random.nextBoolean() ? "redis.setresp(3) " : "") + "return redis."
                                + (random.nextBoolean() ? "call" : "pcall") + "(unpack(ARGV))")
                .define(
                        "command",
                        "GET $key | SET $key $value | INCRBY $key $int | MGET {$key} | RPUSH $key {$value}"
                                + " | LRANGE $key $index $index | HSET pair f $value | HGETALL pair | ZADD"
                                + " $key 1..9 $value"
                                + " | ZRANGE $key 0 -1 WITHSCORES | DEL $key | TYPE $key | SAVE | NOPE")
                .define("function", "f | g")
                .define(
                        "library",
                        random -> LIBRARY.formatted(random.nextBoolean() ? "a" : "b", random.nextBoolean() ? "f" : "g"))
                .addIntact(
                        Rule.EXACT,
                        "EVAL $script 1 $key {$value}",
                        "EVAL $script <0 | 2 | -1 | x> $key",
                        "EVAL_RO $script 1 $key $value",
                        "EVAL $relay 0 $command",
                        "EVAL $relay 0 $command",
                        "EVAL_RO $relay 0 $command")
                .add(
                        "SCRIPT LOAD $script | SCRIPT FLUSH [SYNC | ASYNC] | SCRIPT KILL",
                        "SCRIPT LOAD 'return 1' | EVALSHA e0e1f9fabfc9d4800c877a703b823ac0578ff8db 0 |"
                                + " SCRIPT EXISTS e0e1f9fabfc9d4800c877a703b823ac0578ff8db",
                        "FUNCTION LOAD [REPLACE] $library | FUNCTION <DELETE <a | b> | FLUSH | STATS | KILL>",
                        "<FCALL | FCALL | FCALL_RO> $function 1 $key {$value}",
                        "FUNCTION LIST LIBRARYNAME <a | b> [WITHCODE]");
    }
}
