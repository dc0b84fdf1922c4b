package dev.coppice.cli.terminal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.rolling.FixedWindowRollingPolicy;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.spi.FilterReply;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Sets up logging in code: a logback.xml in the jar would take over that of programs that use it.
 */
public final class Logging {
  /**
   * The system property that says the process is Coppice's own. Inside another, logging is left
   * alone.
   */
  public static final String OURS = "coppice.logging";

  private static final String PATTERN =
      "%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %logger{0} %msg%n";

  /** Drops the warnings of a healthy service, which would teach an operator to ignore the log. */
  private static final class RoutineWarnings extends Filter<ILoggingEvent> {
    private static final List<String> MARKS =
        List.of(
            // A write that came just before the last commit had finished. The producer retries it.
            "Error: CONCURRENT_TRANSACTIONS",
            // At its first start, the bridge asks for this topic before it has made it.
            "-changes-repartition=UNKNOWN_TOPIC_OR_PARTITION}",
            // The topology has no global store.
            "handler is not enabled for the GlobalThread");

    @Override
    public FilterReply decide(ILoggingEvent event) {
      return event.getLevel().equals(Level.WARN)
              && MARKS.stream().anyMatch(event.getFormattedMessage()::contains)
          ? FilterReply.DENY
          : FilterReply.NEUTRAL;
    }
  }

  private Logging() {}

  /** For short commands, which put Kafka's failures into their own words. */
  public static void forCommand(Settings settings) {
    configure(settings, settings.has(Setting.LOG_LEVEL) ? level(settings) : Level.OFF, null);
  }

  /** For the service. With a file, only Coppice's own messages also reach the terminal. */
  public static void forService(Settings settings, @Nullable Path file) {
    configure(settings, level(settings), file);
  }

  private static Level level(Settings settings) {
    Level level = Level.toLevel(settings.get(Setting.LOG_LEVEL), null);
    if (level == null) {
      throw CommandFailure.usage(
          "The setting log.level is "
              + settings.get(Setting.LOG_LEVEL)
              + ". Use ERROR, WARN, INFO or DEBUG.");
    }
    return level;
  }

  private static void configure(Settings settings, Level libraries, @Nullable Path file) {
    if (!Boolean.getBoolean(OURS)
        || System.getProperty("logback.configurationFile") != null
        || !(LoggerFactory.getILoggerFactory() instanceof LoggerContext context)) {
      return;
    }
    context.reset();
    ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
    console.setTarget("System.err");
    start(context, console);
    Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.setLevel(libraries);
    context.getLogger("dev.coppice").setLevel(level(settings));
    if (file == null) {
      root.addAppender(console);
    } else {
      root.addAppender(rolling(context, file));
      context.getLogger("dev.coppice").addAppender(console);
    }
    // Below WARN these print request headers and credentials.
    for (String name :
        List.of("org.eclipse.jetty", "io.javalin", "org.apache.kafka.common.security")) {
      context
          .getLogger(name)
          .setLevel(libraries.isGreaterOrEqual(Level.WARN) ? libraries : Level.WARN);
    }
  }

  private static RollingFileAppender<ILoggingEvent> rolling(LoggerContext context, Path file) {
    RollingFileAppender<ILoggingEvent> appender = new RollingFileAppender<>();
    appender.setFile(file.toString());
    FixedWindowRollingPolicy names = new FixedWindowRollingPolicy();
    names.setContext(context);
    names.setParent(appender);
    names.setFileNamePattern(file.toString().replaceAll("[%()]", "\\\\$0") + ".%i");
    names.setMaxIndex(3);
    names.start();
    SizeBasedTriggeringPolicy<ILoggingEvent> size = new SizeBasedTriggeringPolicy<>();
    size.setContext(context);
    size.start();
    appender.setRollingPolicy(names);
    appender.setTriggeringPolicy(size);
    start(context, appender);
    return appender;
  }

  private static void start(LoggerContext context, OutputStreamAppender<ILoggingEvent> appender) {
    PatternLayoutEncoder encoder = new PatternLayoutEncoder();
    encoder.setContext(context);
    encoder.setPattern(PATTERN);
    encoder.start();
    appender.setContext(context);
    appender.setEncoder(encoder);
    appender.addFilter(new RoutineWarnings());
    appender.start();
  }
}
