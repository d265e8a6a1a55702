package dev.tazza.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import dev.tazza.config.GeneralSettings;
import dev.tazza.config.Settings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.process.warmup.WarmUp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The log of a server that has its own process. An embedded server logs wherever its host does. */
public final class Logging extends AppenderBase<ILoggingEvent> {

    private final LogLayout layout;
    private final @Nullable Path file;

    private Logging(Settings settings) {
        layout = new LogLayout(settings, ProcessHandle.current().pid());
        file = settings.general.logfile.isEmpty() ? null : settings.general.dir.resolve(settings.general.logfile);
    }

    static void install(Settings settings) {
        Logging appender = new Logging(settings);
        try {
            appender.write("");
        } catch (IOException e) {
            throw new InvalidSettingException(
                    "Can't open the log file " + appender.file + ": " + FileErrors.describe(e));
        }
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        appender.setContext(context);
        appender.start();
        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.detachAndStopAllAppenders();
        root.addAppender(appender);

        Runnable applyLevel = () -> {
            Level level = level(settings.general.loglevel.get());
            context.getLogger("dev.tazza").setLevel(level);
            root.setLevel(level.equals(Level.OFF) ? level : Level.WARN);
        };
        applyLevel.run();
        settings.general.loglevel.onChange(applyLevel);
    }

    /** Spells out control characters, so that nothing a client sends can pass for a line or steer a terminal. */
    public static String printable(String message) {
        StringBuilder text = new StringBuilder(message.length());
        for (int i = 0; i < message.length(); i++) {
            char character = message.charAt(i);
            if (Character.isISOControl(character)) {
                text.append("\\x").append(HexFormat.of().toHexDigits((byte) character));
            } else {
                text.append(character);
            }
        }
        return text.toString();
    }

    @Override
    protected void append(ILoggingEvent event) {
        if (WarmUp.ownsThisThread()) {
            return;
        }
        List<String> lines = new ArrayList<>(List.of(printable(event.getFormattedMessage())));
        if (event.getThrowableProxy() != null) {
            ThrowableProxyUtil.asString(event.getThrowableProxy())
                    .lines()
                    .forEach(line -> lines.add(printable(line.strip())));
        }
        try {
            write(layout.format(event.getTimeStamp(), event.getLevel(), lines));
        } catch (IOException e) {
            addError("Can't write the log file", e);
        }
    }

    /** Opens the file for each line, so that it can be rotated without a signal. */
    private void write(String text) throws IOException {
        if (file == null) {
            System.out.write(text.getBytes(UTF_8));
            System.out.flush();
        } else {
            Files.write(file, text.getBytes(UTF_8), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        }
    }

    private static Level level(GeneralSettings.LogLevel level) {
        return switch (level) {
            case DEBUG -> Level.TRACE;
            case VERBOSE -> Level.DEBUG;
            case NOTICE -> Level.INFO;
            case WARNING -> Level.WARN;
            case NOTHING -> Level.OFF;
        };
    }
}
