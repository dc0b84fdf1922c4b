package dev.coppice.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Topics;
import dev.coppice.network.Change;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Ids;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.util.Arrays;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Takes the records of one events partition in order, and settles each in exactly one way: it is
 * accepted, rejected, passed on, or staged as a part. Not thread-safe.
 */
public final class Ledger {
  /** Generous for the two lengths that Kafka writes with each header. */
  private static final int HEADER_OVERHEAD = 10;

  private final int partitions;
  private final PartStaging staging;
  private final LedgerHost host;

  public Ledger(int partitions, PartStore parts, LedgerHost host) {
    this.partitions = partitions;
    this.staging = new PartStaging(parts);
    this.host = host;
  }

  public void process(LogRecord record) {
    LogPosition source = record.source();
    staging.expire(
        source,
        rejection ->
            host.rejected(String.valueOf(rejection.networkId()).getBytes(UTF_8), rejection));
    byte[] key = record.key() == null || record.key().length == 0 ? null : record.key();
    NetworkEvent event = null;
    try {
      // A key is enough to route by, so even a rejection lands in its network's partition.
      if (key != null && key.length <= Limits.ID_BYTES && passedOn(record, key)) {
        return;
      }
      event = decode(record);
      Ids.check(event);
      byte[] networkKey = event.networkId().getBytes(UTF_8);
      if (key != null && !Arrays.equals(key, networkKey)) {
        throw new Refusal(
            Reason.KEY_MISMATCH,
            "The record's key is "
                + Text.quote(new String(key, UTF_8))
                + " but its networkId is "
                + Text.quote(event.networkId())
                + ". Use the network id as the key, as a plain UTF-8 string.");
      }
      if (key != null || !passedOn(record, networkKey)) {
        settle(event, source);
      }
    } catch (Refusal refusal) {
      reject(record, event, refusal);
    }
  }

  /** How many events are waiting for parts. */
  public int incompleteEvents() {
    return staging.size();
  }

  private NetworkEvent decode(LogRecord record) {
    byte[] value = record.value();
    if (value == null) {
      throw new Refusal(
          Reason.NULL_VALUE,
          "The record has no value. To empty a network, send an event that removes its root.");
    }
    PartStaging.checkRecordSize(value.length);
    return host.decode(record, value);
  }

  private boolean passedOn(LogRecord record, byte[] key) {
    int home = Topics.home(key, partitions);
    if (home == record.source().partition()) {
      return false;
    }
    long bytes = record.value() == null ? 0 : record.value().length;
    for (Header header : record.headers()) {
      bytes +=
          HEADER_OVERHEAD
              + header.key().getBytes(UTF_8).length
              + (header.value() == null ? 0 : header.value().length);
    }
    if (bytes > Limits.PASSED_ON_BYTES) {
      throw new Refusal(
          Reason.EVENT_TOO_LARGE,
          "The record belongs in partition "
              + home
              + ", and at "
              + bytes
              + " bytes it is too large to pass on. Send it there, or in parts of at most "
              + Limits.PASSED_ON_BYTES
              + " bytes.");
    }
    host.passOn(record, key, home);
    return true;
  }

  private void settle(NetworkEvent event, LogPosition source) {
    if (PartStaging.isWhole(event)) {
      apply(event, event.changes(), source);
      return;
    }
    StagedEvent complete = staging.add(event, source);
    if (complete == null) {
      host.staged();
      return;
    }
    try {
      apply(complete.header(), staging.changes(complete), source);
    } finally {
      staging.drop(complete);
    }
  }

  private void apply(NetworkEvent event, Iterable<Change> changes, LogPosition source) {
    Network network = host.network(event.networkId());
    if (network != null) {
      host.accepted(
          network, network.apply(event, changes, source, host.rules(source), host.sink()));
    }
  }

  private void reject(LogRecord record, @Nullable NetworkEvent event, Refusal refusal) {
    byte[] key = record.key();
    String networkId =
        event != null
            ? event.networkId()
            : key == null || key.length == 0 ? null : new String(key, UTF_8);
    host.rejected(
        key == null ? null : Arrays.copyOf(key, Math.min(key.length, Limits.ORIGINAL_BYTES)),
        refusal.toRejection(
            networkId, event == null ? null : event.eventId(), record.source(), record.value()));
  }
}
