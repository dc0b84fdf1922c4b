package dev.coppice.json;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.Mutations;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Refusal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventJsonTest {
  private static final String LINE =
      ("{'networkId':'nörth','eventId':'e','expectedVersion':3,'replace':true,'objective':{'kind':'HURDLE','rate':0.12},'changes':["
              + "{'op':'UPSERT','nodeId':7,'parentId':'p','profit':8999999999999.000001,'cost':'1.50','pin':'REQUIRED','label':'l','x':1,'y':2.5},{'op':'REMOVE','nodeId':'z','cost':null}]}")
          .replace('\'', '"');
  private static final NetworkEvent EVENT =
      NetworkEvent.of(
              "nörth",
              Change.upsert("7")
                  .withParent("p")
                  .withProfit("8999999999999.000001")
                  .withCost("1.50")
                  .withPin(Pin.REQUIRED)
                  .withLabel("l")
                  .withPosition(1, 2.5),
              Change.remove("z"))
          .withEventId("e")
          .withExpectedVersion(3)
          .withObjective(Objective.hurdle("0.12"))
          .replacing();

  @Test
  void readsEveryFieldWithNumbersDigitForDigit() throws IOException {
    assertThat(read(("\ufeff" + LINE + "\r\n\r\n" + LINE.replace(",", ",\n")).getBytes(UTF_8)))
        .containsExactly(EVENT, EVENT);
    assertThat(read(("[" + LINE + "," + LINE + "]").getBytes(UTF_16)))
        .containsExactly(EVENT, EVENT);
    assertThat(read(Json.line(EVENT).getBytes(UTF_8))).containsExactly(EVENT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'networkId':'n','changes':[{'op':'UPSERT','nodeId':'a','parent':'b'}]}|Line 2: change 1 has the unknown field 'parent'",
        "{'networkId':'n','changes':[{'op':'insert','nodeId':'a'}]}|one of [UPSERT, REMOVE]",
        "{'changes':[]}|has no networkId",
        "{'networkId':'n','networkId':'m'}|Duplicate",
        "{'networkId':'n','expectedVersion':1.5}|a whole number",
        "{'networkId':'\\ud800'}|valid Unicode",
        "{'networkId':'n'|Line 2: this is not JSON",
        "17|must be a JSON object"
      })
  void namesTheLineAndTheFault(String line, String message) {
    assertThatThrownBy(() -> read((LINE + "\n" + line.replace('\'', '"')).getBytes(UTF_8)))
        .isInstanceOf(BadJson.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @org.junit.jupiter.params.provider.ValueSource(
      strings = {
        "{'x':NaN}",
        "{'x':-Infinity}",
        "{'x':+1}",
        "{'x':01}",
        "{'x':.5}",
        "/* no */",
        "# no",
        "{'x':1,}",
        "{x:1}",
        "{'x':[1}",
        "{'x':'a\nb'}",
        "{'x':'\\q'}",
        "{'x':1e99999999999}",
        "{'x':tru}",
        "{'x':1,'x':2}",
        "{'x':",
        "[[",
        "\u001e{}",
        "DEEP",
        "LONG"
      })
  void noErrorSpeaksOfTheParser(String text) {
    String json =
        text.replace('\'', '"')
            .replace("DEEP", "{\"x\":".repeat(2000))
            .replace("LONG", "{\"x\":" + "1".repeat(2000) + "}");
    assertThatThrownBy(() -> read(json.getBytes(UTF_8)))
        .isInstanceOf(BadJson.class)
        .message()
        .doesNotContainPattern(
            "(?i)`|Feature|jackson|Constraints|Source|java|BigDecimal|Token\\.|[A-Z]+_[A-Z]+|ObjectNode");
  }

  @Test
  void aRecordIsOneEventInAnySpellingWithOrWithoutConnectsWrapping() {
    NetworkEvent event = NetworkEvent.of("n", Change.upsert("a").withProfit("125.99"));
    String payload = "{'NETWORK_ID':'n','changes':[{'op':'upsert','node_id':'a','profit':%s}]}";
    String wrapped =
        "{'schema':{'type':'struct','fields':[{'field':'changes','type':'array','items':{'type':'struct','fields':[{'field':'profit','type':'bytes'%s}]}}]},'payload':"
            + payload.formatted("'MTc='")
            + "}";
    assertThat(record(payload.formatted("125.99"))).isEqualTo(event);
    assertThat(record("{'schema':null,'payload':" + payload.formatted("125.99") + "}"))
        .isEqualTo(event);
    assertThat(
            record(
                wrapped.formatted(
                    ",'name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}")))
        .isEqualTo(event);
    assertThatThrownBy(() -> record(wrapped.formatted("")))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("'profit' holds bytes");
    assertThatThrownBy(() -> record("{'networkId':'n','network_id':'m'}"))
        .hasMessageContaining("both stand for networkId");
    assertThatThrownBy(() -> record("{'networkId':'n'} {'networkId':'n'}"))
        .hasMessageContaining("2 events");
  }

  private static NetworkEvent record(String json) {
    return EventJson.ofRecord(json.replace('\'', '"').getBytes(UTF_8));
  }

  @Test
  void damagedInputIsReadOrRefusedAndNeverCrashes() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    int refused = 0;
    for (int i = 0; i < 20_000; i++) {
      try {
        read(Mutations.of(LINE.getBytes(UTF_8), random));
      } catch (BadJson expected) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 19_999);
  }

  @Test
  void outputEscapesWhatATerminalWouldObey() {
    assertThat(Json.line(List.of("\033\u009b" + Character.toString(0x202e) + "é")))
        .isEqualToIgnoringCase("[\"\\u001b\\u009b\\u202eé\"]");
  }

  private static List<NetworkEvent> read(byte[] bytes) throws IOException {
    List<NetworkEvent> events = new ArrayList<>();
    EventJson.read(new ByteArrayInputStream(bytes), null, events::add);
    return events;
  }
}
