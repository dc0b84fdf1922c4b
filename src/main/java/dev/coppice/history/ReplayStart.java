package dev.coppice.history;

import dev.coppice.ledger.LedgerState;
import dev.coppice.network.Network;
import dev.coppice.network.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Where the replay of a partition begins. Rejections and receipts may always have been deleted past
 * these offsets.
 *
 * @param ledger null if it is not known. Then each event in parts is recomputed only if it was
 *     accepted.
 * @param isCut whether recommendations may have been deleted too, and those of deleted events may
 *     remain
 */
public record ReplayStart(
    PartitionOffsets offsets, @Nullable LedgerState ledger, Networks networks, boolean isCut) {
  public static final ReplayStart FIRST_RECORD =
      new ReplayStart(
          PartitionOffsets.START,
          LedgerState.EMPTY,
          (id, offset, outcome) -> new Network(id),
          false);

  /** Gives the replay each network that it does not hold, when an event for it comes. */
  public interface Networks {
    /**
     * The network as it stood before the event at this offset, or null if that cannot be known.
     *
     * @param outcome what was published for the event
     */
    @Nullable Network before(String networkId, long offset, @Nullable Outcome outcome);
  }
}
