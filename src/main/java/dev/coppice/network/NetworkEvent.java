package dev.coppice.network;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Changes to one network, which apply in order, all or none.
 *
 * @param eventId echoed in the outcome
 * @param expectedVersion the event is rejected unless the network is at this version
 * @param objective holds from this event on; null keeps the current one
 * @param replace whether to start from an empty tree
 * @param part this record's number, from 1, when the event is sent as several records
 * @param parts how many records the event is sent as
 * @param changes not copied, so leave the list unchanged afterwards
 */
public record NetworkEvent(
    String networkId,
    @Nullable String eventId,
    @Nullable Long expectedVersion,
    @Nullable Objective objective,
    boolean replace,
    @Nullable Integer part,
    @Nullable Integer parts,
    List<Change> changes) {

  public static NetworkEvent of(String networkId, List<Change> changes) {
    return new NetworkEvent(networkId, null, null, null, false, null, null, changes);
  }

  public static NetworkEvent of(String networkId, Change... changes) {
    return of(networkId, List.of(changes));
  }

  public NetworkEvent withEventId(String id) {
    return new NetworkEvent(
        networkId, id, expectedVersion, objective, replace, part, parts, changes);
  }

  public NetworkEvent withExpectedVersion(long version) {
    return new NetworkEvent(networkId, eventId, version, objective, replace, part, parts, changes);
  }

  public NetworkEvent withObjective(Objective next) {
    return new NetworkEvent(
        networkId, eventId, expectedVersion, next, replace, part, parts, changes);
  }

  /** The same event, starting from an empty tree. */
  public NetworkEvent replacing() {
    return new NetworkEvent(
        networkId, eventId, expectedVersion, objective, true, part, parts, changes);
  }
}
