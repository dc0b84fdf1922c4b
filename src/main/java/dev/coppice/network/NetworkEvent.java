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
 * @param producer the sender's lasting name, given with {@code sequence}
 * @param sequence the event is rejected as a duplicate unless this is above the producer's last
 *     accepted one on this network
 */
public record NetworkEvent(
    String networkId,
    @Nullable String eventId,
    @Nullable Long expectedVersion,
    @Nullable Objective objective,
    boolean replace,
    @Nullable Integer part,
    @Nullable Integer parts,
    List<Change> changes,
    @Nullable String producer,
    @Nullable Long sequence) {

  /** An event with no producer and no sequence. */
  public NetworkEvent(
      String networkId,
      @Nullable String eventId,
      @Nullable Long expectedVersion,
      @Nullable Objective objective,
      boolean replace,
      @Nullable Integer part,
      @Nullable Integer parts,
      List<Change> changes) {
    this(networkId, eventId, expectedVersion, objective, replace, part, parts, changes, null, null);
  }

  /** An event of these changes, with no optional field. The list is not copied. */
  public static NetworkEvent of(String networkId, List<Change> changes) {
    return new NetworkEvent(networkId, null, null, null, false, null, null, changes);
  }

  /** An event of these changes, with no optional field. */
  public static NetworkEvent of(String networkId, Change... changes) {
    return of(networkId, List.of(changes));
  }

  /** The same event, with an id that its outcome echoes. */
  public NetworkEvent withEventId(String id) {
    return new NetworkEvent(
        networkId,
        id,
        expectedVersion,
        objective,
        replace,
        part,
        parts,
        changes,
        producer,
        sequence);
  }

  /** The same event, rejected unless the network is at this version; 0 for a new one. */
  public NetworkEvent withExpectedVersion(long version) {
    return new NetworkEvent(
        networkId, eventId, version, objective, replace, part, parts, changes, producer, sequence);
  }

  /** The same event, which also sets the objective from now on. */
  public NetworkEvent withObjective(Objective next) {
    return new NetworkEvent(
        networkId,
        eventId,
        expectedVersion,
        next,
        replace,
        part,
        parts,
        changes,
        producer,
        sequence);
  }

  /**
   * The same event, safe to send again: it applies once, and never after a later one of its
   * producer.
   */
  public NetworkEvent withSequence(String producer, long sequence) {
    return withSender(producer, sequence);
  }

  /** The same event, starting from an empty tree. */
  public NetworkEvent replacing() {
    return new NetworkEvent(
        networkId,
        eventId,
        expectedVersion,
        objective,
        true,
        part,
        parts,
        changes,
        producer,
        sequence);
  }

  /** As {@link #withSequence}, though either may be absent. */
  @Internal
  public NetworkEvent withSender(@Nullable String producer, @Nullable Long sequence) {
    return new NetworkEvent(
        networkId,
        eventId,
        expectedVersion,
        objective,
        replace,
        part,
        parts,
        changes,
        producer,
        sequence);
  }

  /** The same fields around other changes, for splitting and joining. */
  @Internal
  public NetworkEvent asPart(
      @Nullable Integer part, @Nullable Integer parts, List<Change> changes) {
    return new NetworkEvent(
        networkId,
        eventId,
        expectedVersion,
        objective,
        replace,
        part,
        parts,
        changes,
        producer,
        sequence);
  }
}
