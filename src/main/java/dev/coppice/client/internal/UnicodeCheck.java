package dev.coppice.client.internal;

import dev.coppice.network.Change;
import dev.coppice.network.Internal;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Text;
import org.jspecify.annotations.Nullable;

/** Refuses text with a lone surrogate, which UTF-8 would turn into '?' and so into other text. */
@Internal
public final class UnicodeCheck {
  private UnicodeCheck() {}

  /** Checks an event's own texts, and not those of its changes. */
  public static void checkHeader(NetworkEvent event) {
    check("network id", event.networkId());
    check("event id", event.eventId());
    check("producer", event.producer());
    if (event.objective() != null) {
      check("rate", event.objective().rate());
    }
  }

  public static void check(Change change) {
    check("node id", change.nodeId());
    check("parent id", change.parentId());
    check("profit", change.profit());
    check("cost", change.cost());
    check("label", change.label());
  }

  public static void check(String field, @Nullable String text) {
    if (text != null && Text.utf8Length(text) < 0) {
      throw new IllegalArgumentException(
          "The "
              + field
              + " "
              + Text.quote(text)
              + " is not valid Unicode, so nothing of it was sent. It has half of a surrogate pair: check where the text was cut.");
    }
  }
}
