package dev.tazza.command.debug;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Words;
import dev.tazza.engine.Call;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.memory.ClientLimits;
import dev.tazza.engine.report.DebugActions;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The DEBUG actions with which tests hold the server up or ask for a certain reply. */
public final class ServerDebugging {
    private static final Logger LOG = LoggerFactory.getLogger(ServerDebugging.class);
    private static final int SAMPLE_ELEMENTS = 3;

    private ServerDebugging() {}

    public static void addTo(DebugActions debug, Scheduler scheduler, ClientLimits limits) {
        debug.add("sleep", 3, "seconds", "Stops the executor for a while.", ServerDebugging::sleep);
        debug.add("log", 3, "message", "Writes to the server's log.", call -> {
            LOG.warn("DEBUG LOG: {}", Words.quote(call.arg(2)));
            call.reply().ok();
        });
        debug.add(
                "error",
                3,
                "message",
                "Answers with this error.",
                call -> call.reply().error(call.arg(2).toString()));
        debug.add("pause-cron", 3, "<0 | 1>", "Stops or resumes periodic work.", call -> {
            scheduler.pauseTicks(!call.arg(2).is("0"));
            call.reply().ok();
        });
        debug.add(
                "replybuffer",
                4,
                "RESIZING <0 | 1>",
                "Stops or resumes shrinking the buffers of idle clients.",
                call -> {
                    if (!call.arg(2).is("RESIZING")) {
                        throw call.subcommandSyntaxError();
                    }
                    limits.shrinkIdleBuffers(!call.arg(3).is("0"));
                    call.reply().ok();
                });
        debug.add("protocol", 3, "type", "Answers with a sample of a protocol type.", ServerDebugging::protocolSample);
    }

    private static void sleep(Call call) {
        double seconds = Doubles.parse(call.arg(2));
        try {
            TimeUnit.MICROSECONDS.sleep((long) (seconds * 1e6));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        call.reply().ok();
    }

    private static void protocolSample(Call call) {
        ReplyWriter reply = call.reply();
        switch (call.arg(2).toString().toLowerCase(Locale.ROOT)) {
            case "string" -> reply.bulk("Hello World");
            case "integer" -> reply.integer(12345);
            case "double" -> reply.real(Double.parseDouble("3.141"));
            case "bignum" -> reply.bigNumber("1234567999999999999999999999999999999");
            case "null" -> reply.nil();
            case "true" -> reply.bool(true);
            case "false" -> reply.bool(false);
            case "verbatim" -> reply.verbatim("This is a verbatim\nstring");
            case "array" -> aggregate(reply::array, reply::integer);
            case "set" -> aggregate(reply::set, reply::integer);
            case "map" ->
                aggregate(reply::map, i -> {
                    reply.integer(i);
                    reply.bool(i == 1);
                });
            case "attrib" -> attributeSample(reply);
            case "push" -> pushSample(reply);
            default ->
                throw CommandError.of("Wrong protocol type name. Please use one of the following:"
                        + " string|integer|double|bignum|null|array|set|map|attrib|push|verbatim|true|false");
        }
    }

    private static void aggregate(LongConsumer header, LongConsumer element) {
        header.accept(SAMPLE_ELEMENTS);
        LongStream.range(0, SAMPLE_ELEMENTS).forEach(element);
    }

    private static void attributeSample(ReplyWriter reply) {
        if (reply.isResp3()) {
            reply.attributes(1);
            reply.bulk("key-popularity");
            reply.array(2);
            reply.bulk("key:123");
            reply.integer(90);
        }
        reply.bulk("Some real reply following the attribute");
    }

    private static void pushSample(ReplyWriter reply) {
        if (!reply.isResp3()) {
            throw CommandError.of("RESP2 is not supported by this command");
        }
        reply.bulk("Some real reply following the push reply");
        reply.push(2);
        reply.bulk("server-cpu-usage");
        reply.integer(42);
    }
}
