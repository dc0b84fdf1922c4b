package dev.coppice.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.HttpProblem;
import dev.coppice.web.http.QueryParameters;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Serves downloads from temporary files, so that they have a length and can be read in ranges. A
 * reader such as GDAL asks for the length with HEAD and then for one range after another, and never
 * says which version it began with. So the file is kept for its address and URL, and its ranges fit
 * together while the network changes. Thread-safe.
 */
final class DownloadFiles implements AutoCloseable {
  /** The attribute of a request that came as HEAD. */
  static final String HEAD = "dev.coppice.head";

  private static final int MAX_KEPT = 8;
  private static final Duration KEPT = Duration.ofMinutes(5);

  /** A reader that has not reached the end is taken to have gone after this long. */
  private static final Duration READING = Duration.ofSeconds(10);

  private static final Pattern RANGE = Pattern.compile("bytes=(?=.*\\d)(\\d{0,18})-(\\d{0,18})");
  private static final List<String> HEADERS =
      List.of("Content-Type", "Content-Disposition", "Coppice-Version");

  interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private static final class Spooled {
    final FileChannel file;
    final Map<String, String> headers = new HashMap<>();
    volatile Deadline expiry = Deadline.in(KEPT);
    volatile Deadline reading = Deadline.in(Duration.ZERO);

    Spooled(FileChannel file) {
      this.file = file;
    }
  }

  private final Map<String, Spooled> kept = new LinkedHashMap<>(MAX_KEPT, 0.75f, true);

  /** Answers from a kept file if the request belongs to one, and says whether it did. */
  boolean resume(Context context) throws IOException {
    Spooled known = find(context);
    Matcher range = range(context);
    if (known != null && (range != null || (isHead(context) && !known.reading.hasPassed()))) {
      send(context, known);
      return true;
    }
    if (range != null && !range.group(1).matches("0+") && context.queryParam("version") == null) {
      throw QueryParameters.bad(
          "version is missing, so this range might not fit those that you have. Add version=..., or read from the start.");
    }
    return false;
  }

  /** Answers with new content, and the headers that the context has. */
  void start(Context context, Content content) throws IOException {
    Spooled made = spool(content);
    HEADERS.forEach(name -> made.headers.put(name, context.res().getHeader(name)));
    if (isHead(context) || range(context) != null) {
      keep(key(context), made);
      send(context, made);
    } else {
      try (made.file) {
        send(context, made);
      }
    }
  }

  @Override
  public synchronized void close() {
    kept.values().forEach(DownloadFiles::discard);
    kept.clear();
  }

  private static Spooled spool(Content content) {
    Spooled made = null;
    try {
      made =
          new Spooled(
              FileChannel.open(
                  Files.createTempFile("coppice-download", null),
                  StandardOpenOption.READ,
                  StandardOpenOption.WRITE,
                  StandardOpenOption.DELETE_ON_CLOSE));
      Writer out = new BufferedWriter(Channels.newWriter(made.file, UTF_8));
      content.writeTo(out);
      out.flush();
      Spooled whole = made;
      made = null;
      return whole;
    } catch (IOException e) {
      throw new HttpProblem(
          HttpProblem.Kind.UNAVAILABLE,
          "The download cannot be written to the temporary folder ("
              + e
              + "). Make room there, or name another with -Djava.io.tmpdir.");
    } finally {
      if (made != null) {
        discard(made);
      }
    }
  }

  private synchronized @Nullable Spooled find(Context context) {
    trim();
    return kept.get(key(context));
  }

  private synchronized void keep(String key, Spooled made) {
    Spooled replaced = kept.put(key, made);
    if (replaced != null) {
      discard(replaced);
    }
    trim();
  }

  private void trim() {
    for (Iterator<Spooled> oldestFirst = kept.values().iterator(); oldestFirst.hasNext(); ) {
      Spooled one = oldestFirst.next();
      if (kept.size() > MAX_KEPT || one.expiry.hasPassed()) {
        discard(one);
        oldestFirst.remove();
      }
    }
  }

  private static void send(Context context, Spooled spooled) throws IOException {
    long size = spooled.file.size();
    long from = 0;
    long to = size;
    Matcher range = range(context);
    if (range != null) {
      String first = range.group(1);
      String last = range.group(2);
      from = first.isEmpty() ? Math.max(0, size - Long.parseLong(last)) : Long.parseLong(first);
      to = first.isEmpty() || last.isEmpty() ? size : Math.min(size, Long.parseLong(last) + 1);
      if (from >= to) {
        context.header("Content-Range", "bytes */" + size);
        throw new HttpProblem(
            HttpProblem.Kind.BAD_RANGE,
            "The download has " + size + " bytes. Ask for a range within them.");
      }
      context
          .status(HttpStatus.PARTIAL_CONTENT)
          .header("Content-Range", "bytes " + from + "-" + (to - 1) + "/" + size);
    }
    spooled.expiry = Deadline.in(KEPT);
    if (!isHead(context)) {
      spooled.reading = Deadline.in(to < size ? READING : Duration.ZERO);
    }
    spooled.headers.forEach(context::header);
    context.header("Accept-Ranges", "bytes").header("Content-Length", Long.toString(to - from));
    // The response's own stream, as the context's would compress.
    WritableByteChannel out = Channels.newChannel(context.res().getOutputStream());
    for (long at = from; at < to && !isHead(context); ) {
      at += spooled.file.transferTo(at, to - at, out);
    }
  }

  /** Null unless the request is for one range. Others get the whole file, as HTTP allows. */
  private static @Nullable Matcher range(Context context) {
    Matcher range = RANGE.matcher(Objects.requireNonNullElse(context.header("Range"), ""));
    return range.matches() && context.header("If-Range") == null ? range : null;
  }

  private static boolean isHead(Context context) {
    return context.attribute(HEAD) != null;
  }

  private static String key(Context context) {
    return context.ip() + ' ' + context.path() + '?' + context.queryString();
  }

  private static void discard(Spooled spooled) {
    Utils.closeQuietly(spooled.file, "a download");
  }
}
