package dev.coppice.history;

import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The first field in which two outcomes of the same kind differ. */
record FieldMismatch(String field, String expected, String found) {
  private static final int SHOWN = 5;

  /** A rejection's message is left out, as a later release may word it better. */
  static @Nullable FieldMismatch between(Outcome expected, Outcome found) {
    if (expected.equals(found)) {
      return null;
    }
    Map<String, @Nullable Object> theirs = fields(found);
    for (Map.Entry<String, @Nullable Object> ours : fields(expected).entrySet()) {
      Object other = theirs.get(ours.getKey());
      if (!Objects.equals(ours.getValue(), other)) {
        return new FieldMismatch(
            ours.getKey(), show(ours.getValue(), other), show(other, ours.getValue()));
      }
    }
    return null;
  }

  /** Whether the field says which event an outcome is for, rather than what came of it. */
  boolean identifiesEvent() {
    return List.of("networkId", "eventId", "sourcePartition", "timestamp").contains(field);
  }

  private static Map<String, @Nullable Object> fields(Outcome outcome) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("networkId", outcome.networkId());
    fields.put("eventId", outcome.eventId());
    fields.put("sourcePartition", outcome.sourcePartition());
    fields.put("timestamp", outcome.timestamp());
    if (outcome instanceof Rejection r) {
      fields.put("reason", r.reason());
      fields.put("limit", r.limit());
      fields.put("original", r.original());
    } else if (outcome instanceof Recommendation r) {
      fields.put("version", r.version());
      fields.put("objective", r.objective());
      fields.put("profit", r.profit());
      fields.put("cost", r.cost());
      fields.put("ratio", r.ratio());
      fields.put("planSize", r.planSize());
      fields.put("networkSize", r.networkSize());
      fields.put("added", r.added());
      fields.put("removed", r.removed());
      fields.put("nodes", r.nodes());
      fields.put("historyHash", r.historyHash());
    }
    return fields;
  }

  /** A list is shown from where it parts from the other. */
  private static String show(@Nullable Object value, @Nullable Object other) {
    if (value instanceof ByteBuffer buffer) {
      byte[] start = new byte[Math.min(buffer.remaining(), 64)];
      buffer.duplicate().get(start);
      return buffer.remaining() + " bytes, starting " + HexFormat.of().formatHex(start);
    }
    if (!(value instanceof List<?> list)) {
      return String.valueOf(value);
    }
    int at = 0;
    while (other instanceof List<?> theirs
        && at < Math.min(list.size(), theirs.size())
        && list.get(at).equals(theirs.get(at))) {
      at++;
    }
    return list.size()
        + " ids, from place "
        + (at + 1)
        + ": "
        + list.subList(at, Math.min(list.size(), at + SHOWN));
  }
}
