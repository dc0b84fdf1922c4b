package dev.coppice.wire.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** Where a misplaced event lay before it was passed on. Its copy carries this in a header. */
public record OriginHeader(int partition, long offset) {
  private static final String HEADER = "coppice.origin";

  /** Null unless the record is such a copy. */
  public static @Nullable OriginHeader of(Headers headers) {
    String text = HeaderText.of(headers, HEADER);
    int colon = text.indexOf(':');
    return colon > 0 && text.matches("[0-9]{1,9}:[0-9]{1,18}")
        ? new OriginHeader(
            Integer.parseInt(text.substring(0, colon)), Long.parseLong(text.substring(colon + 1)))
        : null;
  }

  /** A copy of the headers with no origin. */
  public static Headers without(Headers headers) {
    return new RecordHeaders(headers.toArray()).remove(HEADER);
  }

  /** A copy of the headers with this origin. */
  public Headers addedTo(Headers headers) {
    return without(headers).add(HEADER, (partition + ":" + offset).getBytes(UTF_8));
  }
}
