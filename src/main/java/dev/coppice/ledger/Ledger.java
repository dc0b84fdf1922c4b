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
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.network.model.Text;
import dev.coppice.wire.avro.EventParts;
import dev.coppice.wire.kafka.MigratedHeader;
import dev.coppice.wire.kafka.PartPlace;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Takes the records of one events partition in order, and settles each in exactly one way: it is
 * accepted, rejected, passed on, or staged as a part. Not thread-safe.
 */
public final class Ledger {
  /** Generous for the two lengths that Kafka writes with each header. */
  private static final int HEADER_OVERHEAD = 10;

  /** What a record calls for, by its key, its headers and its size alone. */
  private enum FirstStep {
    REPEAT_FATE,
    PASS_ON,
    REFUSE,
    DECODE
  }

  private final int partitions;
  private final PartStaging staging;
  private final LedgerHost host;

  public Ledger(int partitions, PartStore parts, LedgerHost host) {
    this.partitions = partitions;
    this.staging =
        new PartStaging(
            parts,
            rejection ->
                host.rejected(String.valueOf(rejection.networkId()).getBytes(UTF_8), rejection));
    this.host = host;
  }

  public void process(LogRecord record) {
    LogPosition source = record.source();
    staging.expire(source);
    byte[] key = keyOf(record);
    MigratedHeader migrated = MigratedHeader.of(record.headers());
    FirstStep step = firstStep(record, migrated, partitions);
    if (step == FirstStep.REPEAT_FATE) {
      repeatFate(record, Objects.requireNonNull(migrated));
      return;
    }
    NetworkEvent event = null;
    Rules rules = null;
    try {
      if (step == FirstStep.PASS_ON && passedOn(record, Objects.requireNonNull(key))) {
        return;
      }
      rules = migrated == null ? host.rules(source) : host.rules(source).under(migrated.rules());
      if (step == FirstStep.REFUSE) {
        throw refusalOf(record.value());
      }
      event = host.decode(record, Objects.requireNonNull(record.value()), rules.version());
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
      if (key == null && passedOn(record, networkKey)) {
        host.read(source, rules.version());
      } else if (RecordChecks.isWhole(event)) {
        apply(event, event.changes(), source, rules, List.of());
      } else if (!host.settlesPart(source)) {
        stage(EventParts.encoded(event), record, rules, migrated != null);
      }
    } catch (Refusal refusal) {
      reject(
          record,
          event != null ? event.networkId() : key == null ? null : new String(key, UTF_8),
          event == null ? null : event.eventId(),
          refusal,
          rules == null ? RulesVersion.CURRENT : rules.version());
    }
  }

  /** Whether settling a record takes decoding it, and so its schema. */
  public static boolean decodes(LogRecord record, int partitions) {
    return firstStep(record, MigratedHeader.of(record.headers()), partitions) == FirstStep.DECODE;
  }

  public LedgerState state() {
    return staging.state();
  }

  /** How many events are waiting for parts. */
  public int incompleteEvents() {
    return staging.size();
  }

  private static FirstStep firstStep(
      LogRecord record, @Nullable MigratedHeader migrated, int partitions) {
    byte[] key = keyOf(record);
    if (migrated != null && migrated.fate() != MigratedHeader.Fate.USED) {
      return FirstStep.REPEAT_FATE;
    }
    // A key is enough to route by, so even a rejection lands in its network's partition.
    if (key != null
        && key.length <= Limits.ID_BYTES
        && Topics.home(key, partitions) != record.source().partition()) {
      return FirstStep.PASS_ON;
    }
    return record.value() == null || record.value().length > Limits.RECORD_BYTES
        ? FirstStep.REFUSE
        : FirstStep.DECODE;
  }

  private static byte @Nullable [] keyOf(LogRecord record) {
    return record.key() == null || record.key().length == 0 ? null : record.key();
  }

  private static Refusal refusalOf(byte @Nullable [] value) {
    return value == null
        ? new Refusal(
            Reason.NULL_VALUE,
            "The record has no value. To empty a network, send an event that removes its root.")
        : RecordChecks.tooLarge(value.length);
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

  /** A migrated part is known to belong to its event, whatever it looks like. */
  private void stage(NetworkEvent part, LogRecord record, Rules rules, boolean migrated) {
    LogPosition source = record.source();
    host.read(source, rules.version());
    PartNote note = PartNote.of(part, record.headers(), rules.version());
    if (rules.version().detectsRepeatedParts() && !migrated) {
      staging.keepApart(part, note, source);
    }
    StagedEvent complete = staging.add(part, note, source);
    if (complete == null) {
      host.staged(part.networkId());
      return;
    }
    try {
      apply(complete.header(), staging.changes(complete), source, rules, complete.places());
    } finally {
      staging.finish(complete, rules.version());
    }
  }

  private void apply(
      NetworkEvent event,
      Iterable<Change> changes,
      LogPosition source,
      Rules rules,
      List<PartPlace> parts) {
    Network network = host.network(event.networkId());
    if (network != null) {
      host.accepted(network, network.apply(event, changes, source, rules, host.sink()), parts);
    }
  }

  private void repeatFate(LogRecord record, MigratedHeader migrated) {
    MigratedHeader.Rejected before = migrated.rejection();
    if (before == null) {
      host.staged(record.key() == null ? "" : new String(record.key(), UTF_8));
    } else {
      reject(
          record,
          before.networkId(),
          before.eventId(),
          new Refusal(before.reason(), before.message(), before.limit()),
          migrated.rules());
    }
  }

  private void reject(
      LogRecord record,
      @Nullable String networkId,
      @Nullable String eventId,
      Refusal refusal,
      RulesVersion rules) {
    byte[] key = record.key();
    host.rejected(
        key == null ? null : Arrays.copyOf(key, Math.min(key.length, Limits.ORIGINAL_BYTES)),
        refusal.toRejection(networkId, eventId, record.source(), record.value(), rules));
  }
}
