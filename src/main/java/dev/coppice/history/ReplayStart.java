package dev.coppice.history;

import dev.coppice.ledger.LedgerState;
import dev.coppice.network.Network;
import dev.coppice.network.Reason;
import dev.coppice.network.Rejection;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where the replay of a partition begins.
 *
 * @param ledger null if it is not known. Then each event in parts is recomputed only if it was
 *     accepted.
 * @param networks gives a network as it stood there, when its next event comes
 */
public record ReplayStart(
    PartitionOffsets offsets, @Nullable LedgerState ledger, Function<String, Network> networks) {
  public static final ReplayStart FIRST_RECORD =
      new ReplayStart(PartitionOffsets.START, LedgerState.EMPTY, Network::new);

  /** Whether a rejection is about what lies before the start, or may be. */
  boolean passesOver(Rejection rejection) {
    return ledger == null
        && (rejection.sourceOffset() < offsets.events()
            || rejection.reason().equals(Reason.ABANDONED_PARTS.name()));
  }
}
