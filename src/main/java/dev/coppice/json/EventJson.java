package dev.coppice.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import java.io.ByteArrayInputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads events from JSON, with amounts as strings or as numbers that never pass through a double.
 * It checks the form only; what an event means is for the network to judge.
 */
public final class EventJson {

  private EventJson() {}

  /**
   * Hands over each event as soon as it has been read. They may be one to a line, or spread over
   * lines, or in one array; in UTF-8, UTF-16 or UTF-32.
   *
   * @param networkId for events that name none, or null if each must
   * @throws BadJson naming the line of the first bad event
   */
  public static void read(InputStream in, @Nullable String networkId, Consumer<NetworkEvent> each)
      throws IOException {
    int line = 1;
    try (JsonParser parser = Json.MAPPER.createParser(in)) {
      while (parser.nextToken() != null) {
        line = parser.currentTokenLocation().getLineNr();
        if (!parser.isExpectedStartArrayToken() && !parser.currentToken().isStructEnd()) {
          each.accept(event(Json.MAPPER.readTree(parser), "Line " + line + ": ", networkId));
        }
      }
    } catch (JsonProcessingException | CharConversionException | NumberFormatException e) {
      JsonLocation at = e instanceof JsonProcessingException json ? json.getLocation() : null;
      throw new BadJson(
          "Line "
              + (at == null ? line : at.getLineNr())
              + ": this is not JSON ("
              + JsonErrors.describe(e)
              + "). Write one event object a line, in UTF-8.");
    }
  }

  /** Whether a record's value starts as a JSON object or array does. No schema id starts so. */
  public static boolean isJson(byte[] value) {
    boolean marked =
        value.length > 2
            && value[0] == (byte) 0xef
            && value[1] == (byte) 0xbb
            && value[2] == (byte) 0xbf;
    for (int i = marked ? 3 : 0; i < value.length; i++) {
      if (" \t\r\n".indexOf(value[i]) < 0) {
        return value[i] == '{' || value[i] == '[';
      }
    }
    return false;
  }

  /** The one event in a record's value, or a {@link Refusal}. */
  public static NetworkEvent ofRecord(byte[] value) {
    List<NetworkEvent> events = new ArrayList<>(1);
    try {
      read(new ByteArrayInputStream(value), null, events::add);
    } catch (BadJson e) {
      throw new Refusal(e.reason(), String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new Refusal(
          Reason.INVALID_JSON,
          "The value is not JSON ("
              + JsonErrors.describe(e)
              + "). Write one event object, in UTF-8.");
    }
    if (events.size() != 1) {
      throw new Refusal(
          Reason.INVALID_JSON,
          "The value holds " + events.size() + " events. Send each as a record of its own.");
    }
    return events.get(0);
  }

  private static NetworkEvent event(JsonNode json, String line, @Nullable String otherwise) {
    JsonFields event =
        new JsonFields(ConnectWrapping.unwrap(json), line + "the event", EventFields.EVENT);
    List<Change> changes = new ArrayList<>();
    JsonNode array = event.get("changes", JsonNode::isArray, "an array");
    if (array != null) {
      array.forEach(
          change ->
              changes.add(
                  new JsonFields(
                          change, line + "change " + (changes.size() + 1), EventFields.CHANGE)
                      .toChange()));
    }
    JsonNode objective =
        event.get(
            "objective",
            JsonNode::isObject,
            "an object such as {\"kind\": \"HURDLE\", \"rate\": \"0.12\"}");
    return event.toEvent(
        otherwise,
        objective == null
            ? null
            : new JsonFields(objective, line + "the objective", EventFields.OBJECTIVE),
        changes);
  }
}
