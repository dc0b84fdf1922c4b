package dev.coppice.network.edit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Refusal;
import dev.coppice.solver.Rate;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One link of a network's hash chain, fed as its event is applied. The bytes hashed are a stored
 * format, set out in docs/formats.md.
 */
public final class HistoryHash {
  private static final byte FORMAT = 1;
  private static final byte END = 0;
  private static final byte UPSERT = 1;
  private static final byte REMOVE = 2;

  private final MessageDigest digest = sha256();
  private final ByteBuffer buffer = ByteBuffer.allocate(256);

  public void begin(byte[] previous, long version, NetworkEvent event, @Nullable Rate hurdle) {
    digest.reset();
    buffer.clear();
    buffer.put(FORMAT).put(previous);
    text(event.networkId().getBytes(UTF_8));
    room(Long.BYTES).putLong(version);
    optionalText(event.eventId());
    if (present(event.expectedVersion() != null)) {
      room(Long.BYTES).putLong(version - 1);
    }
    if (present(event.objective() != null)) {
      objective(hurdle);
    }
    present(event.replace());
  }

  /** The amounts count only where the change gives them. */
  void upsert(byte[] id, Change change, long profit, long cost) {
    room(1).put(UPSERT);
    text(id);
    optionalText(change.parentId());
    if (present(change.profit() != null)) {
      room(Long.BYTES).putLong(profit);
    }
    if (present(change.cost() != null)) {
      room(Long.BYTES).putLong(cost);
    }
    Pin pin = change.pin();
    present(pin != null);
    if (pin != null) {
      room(1).put(pin.code());
    }
    optionalText(change.label());
    optionalDouble(change.x());
    optionalDouble(change.y());
  }

  void remove(byte[] id) {
    room(1).put(REMOVE);
    text(id);
  }

  public byte[] end(
      @Nullable Rate hurdle,
      Rate totals,
      int planSize,
      int networkSize,
      List<String> added,
      List<String> removed) {
    room(1).put(END);
    objective(hurdle);
    room(2 * Long.BYTES).putLong(totals.profit()).putLong(totals.cost());
    room(2 * Integer.BYTES).putInt(planSize).putInt(networkSize);
    list(added);
    list(removed);
    flush();
    return digest.digest();
  }

  /**
   * Whether a recommendation's hash is that of this event and its own figures, after the hash
   * before. This needs no tree, and so does not show that the figures are right.
   */
  public static boolean links(
      String previous, NetworkEvent event, Iterable<Change> changes, Recommendation result) {
    HistoryHash hash = new HistoryHash();
    try {
      Rate hurdle = result.objective().hurdleRate();
      Objective given = event.objective();
      hash.begin(
          HexFormat.of().parseHex(previous),
          result.version(),
          event,
          given == null ? hurdle : given.hurdleRate());
      for (Change change : changes) {
        byte[] id = change.nodeId().getBytes(UTF_8);
        if (change.op() == Change.Op.REMOVE) {
          hash.remove(id);
        } else {
          hash.upsert(id, change, amount(change.profit()), amount(change.cost()));
        }
      }
      Rate totals = new Rate(amount(result.profit()), amount(result.cost()));
      return Objects.equals(Amounts.ratio(totals), result.ratio())
          && hex(hash.end(
                  hurdle,
                  totals,
                  result.planSize(),
                  result.networkSize(),
                  result.added(),
                  result.removed()))
              .equals(result.historyHash());
    } catch (Refusal | IllegalArgumentException neverAccepted) {
      return false;
    }
  }

  private static long amount(@Nullable String text) {
    return text == null ? 0 : Amounts.parse(text);
  }

  public static String hex(byte[] hash) {
    return HexFormat.of().formatHex(hash);
  }

  private void objective(@Nullable Rate hurdle) {
    present(hurdle != null);
    if (hurdle != null) {
      room(Long.BYTES).putLong(hurdle.profit());
    }
  }

  private void list(List<String> ids) {
    room(Integer.BYTES).putInt(ids.size());
    for (String id : ids) {
      text(id.getBytes(UTF_8));
    }
  }

  private void optionalDouble(@Nullable Double value) {
    present(value != null);
    if (value != null) {
      room(Double.BYTES).putDouble(value);
    }
  }

  private void optionalText(@Nullable String value) {
    present(value != null);
    if (value != null) {
      text(value.getBytes(UTF_8));
    }
  }

  private boolean present(boolean flag) {
    room(1).put((byte) (flag ? 1 : 0));
    return flag;
  }

  private void text(byte[] utf8) {
    room(Short.BYTES).putShort((short) utf8.length);
    if (utf8.length <= buffer.remaining()) {
      buffer.put(utf8);
    } else {
      flush();
      digest.update(utf8);
    }
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      flush();
    }
    return buffer;
  }

  private void flush() {
    digest.update(buffer.flip());
    buffer.clear();
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
