package dev.coppice.ledger;

import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.kafka.PartPlace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Ledger} needs from whoever runs it, and where its results go. */
public interface LedgerHost {
  /** The rules that this record is judged by. */
  Rules rules(LogPosition record);

  /** Decodes a record's value, or throws a {@link Refusal}. */
  NetworkEvent decode(LogRecord record, byte[] value, RulesVersion rules);

  /**
   * The network that this event is for, a new one if it has no history, or null to leave the event
   * unapplied.
   */
  @Nullable Network network(String networkId);

  /** Where the nodes that an event changes are stored. */
  NodeSink sink();

  /** {@code parts} is empty for an event of one record. */
  void accepted(Network network, Recommendation recommendation, List<PartPlace> parts);

  void rejected(byte @Nullable [] key, Rejection rejection);

  /** The record belongs in another partition. */
  void passOn(LogRecord record, byte[] key, int home);

  /** The record is a part of an event, and has no outcome of its own. */
  void staged(String networkId);

  /** Whether the host settles this part by itself, as it lacks the parts that came before. */
  default boolean settlesPart(LogPosition record) {
    return false;
  }

  /** The record was decoded by these rules, and no outcome may come to say so. */
  default void read(LogPosition record, RulesVersion rules) {}
}
