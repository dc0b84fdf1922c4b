package dev.coppice.web.http;

import dev.coppice.json.BadJson;
import dev.coppice.json.EventJson;
import dev.coppice.network.NetworkEvent;
import io.javalin.http.Context;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A request's body, which holds one event as JSON. */
public final class EventBody {
  private final byte[] bytes;

  /**
   * Reads the body without parsing it.
   *
   * @param command the command that takes a larger event
   */
  public EventBody(Context context, int mostMebibytes, String command) throws IOException {
    // A page of another origin cannot send this type without asking first, and we never agree.
    if (!String.valueOf(context.contentType())
        .toLowerCase(Locale.ROOT)
        .startsWith(JsonReplies.JSON)) {
      throw new HttpProblem(
          HttpProblem.Kind.NOT_JSON,
          "The body is not marked as JSON. Send 'Content-Type: application/json'.");
    }
    int most = mostMebibytes << 20;
    bytes = context.req().getInputStream().readNBytes(most + 1);
    if (bytes.length > most) {
      throw new HttpProblem(
          HttpProblem.Kind.BODY_TOO_LARGE,
          "The event is over "
              + mostMebibytes
              + " MiB. Try it with 'coppice "
              + command
              + "' instead.");
    }
  }

  /** The event, with {@code networkId} as its network if it names none. */
  public NetworkEvent parse(@Nullable String networkId) throws IOException {
    List<NetworkEvent> events = new ArrayList<>();
    EventJson.read(new ByteArrayInputStream(bytes), networkId, events::add);
    if (events.size() != 1) {
      throw new BadJson(
          "The body has " + events.size() + " events. Send one, with all the changes.");
    }
    return events.get(0);
  }
}
