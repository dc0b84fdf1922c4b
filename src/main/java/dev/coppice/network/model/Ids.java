package dev.coppice.network.model;

import dev.coppice.network.Internal;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;

/** Checks that ids are short, valid Unicode and not empty. */
@Internal
public final class Ids {
  private Ids() {}

  /** Refuses a bad network id, event id or producer. */
  public static void check(NetworkEvent event) {
    checkNetwork(event.networkId());
    String eventId = event.eventId();
    if (eventId != null && !eventId.isEmpty()) {
      check("event id", eventId);
    }
    if (event.producer() != null) {
      check("producer", event.producer());
    }
  }

  /** Refuses what cannot name a network. */
  public static void checkNetwork(String id) {
    check("network id", id);
    if (id.indexOf('/') >= 0) {
      throw new Refusal(
          Reason.INVALID_ID,
          "The network id "
              + Text.quote(id)
              + " has a '/', which separates it from the node id in plan keys. Use another character.");
    }
  }

  public static void check(String kind, String id) {
    int bytes = Text.utf8Length(id);
    if (bytes < 1 || bytes > Limits.ID_BYTES) {
      throw new Refusal(
          Reason.INVALID_ID,
          "The "
              + kind
              + " "
              + Text.quote(id)
              + (bytes < 0 ? " is not valid Unicode" : " has " + bytes + " bytes")
              + ". Use 1 to "
              + Limits.ID_BYTES
              + " bytes of UTF-8.");
    }
  }
}
