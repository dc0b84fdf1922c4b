package dev.coppice.ledger;

import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.Rules;
import org.jspecify.annotations.Nullable;

/** What a {@link Ledger} needs from whoever runs it, and where its results go. */
public interface LedgerHost {
  /** Decodes a record's value, or throws a {@link dev.coppice.network.model.Refusal}. */
  NetworkEvent decode(LogRecord record, byte[] value);

  /**
   * The network that this event is for, a new one if it has no history, or null to leave the event
   * unapplied.
   */
  @Nullable Network network(String networkId);

  /** The rules that this event is judged by. */
  Rules rules(LogPosition event);

  /** Where the nodes that an event changes are stored. */
  NodeSink sink();

  void accepted(Network network, Recommendation recommendation);

  void rejected(byte @Nullable [] key, Rejection rejection);

  /** The record belongs in another partition. */
  void passOn(LogRecord record, byte[] key, int home);

  /** The record is a part of an event, and has no outcome of its own. */
  void staged();
}
