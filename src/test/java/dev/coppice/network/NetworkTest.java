package dev.coppice.network;

import static dev.coppice.network.Change.remove;
import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class NetworkTest {
  private final Network network = new Network("north");

  @BeforeEach
  void build() {
    accept(
        event(
            upsert("hub").withCost("10"),
            upsert("lane").withParent("hub").withProfit("9").withCost("2"),
            upsert("farm").withParent("lane").withProfit("1").withCost("5")));
  }

  static Stream<Arguments> badEvents() {
    return Stream.of(
        arguments(
            event(upsert("x").withParent("lain").withCost("1")), Reason.UNKNOWN_PARENT, "'lain'"),
        arguments(event(remove("lane"), remove("farm")), Reason.UNKNOWN_NODE, "'farm'"),
        arguments(event(upsert("lane").withParent("farm")), Reason.CYCLE, "'farm'"),
        arguments(event(upsert("hub").withParent("farm")), Reason.CYCLE, "'hub'"),
        arguments(event(upsert("x").withParent("x").withCost("1")), Reason.CYCLE, "itself"),
        arguments(event(upsert("x").withCost("1")), Reason.SECOND_ROOT, "'hub'"),
        arguments(event(upsert("farm").withCost("-0.5")), Reason.NEGATIVE_COST, "-0.5"),
        arguments(event(upsert("x").withParent("hub")), Reason.MISSING_COST, "'x'"),
        arguments(event(upsert("x")).replacing(), Reason.ROOT_WITHOUT_COST, "'x'"),
        arguments(event(upsert("hub").withCost("0.0000004")), Reason.ROOT_WITHOUT_COST, "'hub'"),
        arguments(
            event(upsert("farm").withProfit("1,5")),
            Reason.MALFORMED_AMOUNT,
            "'farm', profit: '1,5'"),
        arguments(
            event(upsert("farm").withCost("1e999999999")),
            Reason.AMOUNT_OUT_OF_RANGE,
            "larger unit"),
        arguments(event(upsert("farm").withCost("9e12")), Reason.TOTAL_OUT_OF_RANGE, "larger unit"),
        arguments(
            event(upsert("farm").withPin(Pin.REQUIRED), upsert("lane").withPin(Pin.FORBIDDEN)),
            Reason.PIN_CONFLICT,
            "'farm' is REQUIRED but lies under 'lane'"),
        arguments(event(upsert("hub").withPin(Pin.FORBIDDEN)), Reason.PIN_CONFLICT, "root 'hub'"),
        arguments(event().withExpectedVersion(0), Reason.VERSION_CONFLICT, "at version 1"),
        arguments(
            event().withObjective(new Objective(Objective.Kind.HURDLE, null)),
            Reason.INVALID_OBJECTIVE,
            "no rate"),
        arguments(event().withObjective(Objective.hurdle("12%")), Reason.MALFORMED_AMOUNT, "'12%'"),
        arguments(event(upsert("é".repeat(129))), Reason.INVALID_ID, "258 bytes"),
        arguments(event(upsert("\ud800")), Reason.INVALID_ID, "not valid Unicode"),
        arguments(NetworkEvent.of("a/b"), Reason.INVALID_ID, "'/'"),
        arguments(event(upsert("farm").withLabel("x".repeat(1025))), Reason.INVALID_LABEL, "1024"),
        arguments(
            event(upsert("farm").withPosition(Double.NaN, 0)), Reason.INVALID_POSITION, "NaN"),
        arguments(event(remove("\033[2J")), Reason.UNKNOWN_NODE, "\\u001b[2J"));
  }

  @ParameterizedTest(name = "{1}: {2}")
  @MethodSource("badEvents")
  void rejectsByNameAndChangesNothing(NetworkEvent event, Reason reason, String named) {
    List<Node> nodes = network.nodes();
    NetworkHead head = network.head();
    Rejection rejection = (Rejection) network.apply(event);
    assertThat(rejection.reason()).isEqualTo(reason.name());
    assertThat(rejection.message()).contains(named);
    assertThat(network.nodes()).isEqualTo(nodes);
    assertThat(network.head()).isEqualTo(head);
    assertThat(accept(event()).nodes()).containsExactly("hub", "lane");
  }

  @Test
  void totalsAndPinsAreJudgedAfterTheLastChange() {
    Recommendation result =
        accept(
            event(
                upsert("farm").withProfit("9e12").withPin(Pin.REQUIRED),
                upsert("hub").withProfit("9e12"),
                upsert("lane").withProfit("9e12").withPin(Pin.FORBIDDEN),
                upsert("hub").withProfit("0"),
                upsert("lane").withProfit("0").withPin(Pin.NONE)));
    assertThat(result.profit()).isEqualTo("9000000000000");
    assertThat(result.added()).containsExactly("farm");
  }

  @Test
  void removingTheRootEmptiesTheNetworkAndVersionsGoOn() {
    Recommendation empty = accept(event(remove("hub")));
    assertThat(empty.ratio()).isNull();
    assertThat(empty.removed()).containsExactly("hub", "lane");
    assertThat(accept(event(upsert("new").withCost("1")).withExpectedVersion(2)).version())
        .isEqualTo(3);
  }

  @Test
  void idsAreSortedByTheirUtf8Bytes() {
    accept(event(upsert("😀").withParent("hub").withCost("0")));
    assertThat(accept(event(upsert("ﬁ").withParent("hub").withCost("0"))).nodes())
        .containsExactly("hub", "lane", "ﬁ", "😀")
        .isEqualTo(network.plan());
  }

  @Test
  void theHashFollowsTheDocumentedForm() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.write(1);
    out.write(HexFormat.of().parseHex(network.head().historyHash()));
    text(out, "north");
    out.writeLong(2);
    text(given(out), "e");
    given(out).writeLong(1);
    given(given(out)).writeLong(500_000);
    out.write(new byte[] {0, 1});
    text(out, "farm");
    text(given(out), "hub");
    given(out).writeLong(3_000_000);
    out.write(0);
    given(out).write(1);
    text(given(out), "ü".repeat(300));
    given(out).writeDouble(1.5);
    given(out).writeDouble(-2);
    out.write(2);
    text(out, "lane");
    out.write(0);
    given(out).writeLong(500_000);
    out.writeLong(3_000_000);
    out.writeLong(15_000_000);
    out.writeInt(2);
    out.writeInt(2);
    for (String id : List.of("farm", "lane")) {
      out.writeInt(1);
      text(out, id);
    }
    Change farm =
        upsert("farm")
            .withParent("hub")
            .withProfit("3.0")
            .withPin(Pin.REQUIRED)
            .withLabel("ü".repeat(300))
            .withPosition(1.5, -2);
    Recommendation result =
        accept(
            event(farm, remove("lane"))
                .withEventId("e")
                .withExpectedVersion(1)
                .withObjective(Objective.hurdle("0.50")));
    assertThat(result.objective()).isEqualTo(Objective.hurdle("0.5"));
    assertThat(result.historyHash())
        .isEqualTo(
            HexFormat.of()
                .formatHex(MessageDigest.getInstance("SHA-256").digest(bytes.toByteArray())));
  }

  private static DataOutputStream given(DataOutputStream out) throws IOException {
    out.write(1);
    return out;
  }

  private static void text(DataOutputStream out, String text) throws IOException {
    out.writeShort(text.getBytes(UTF_8).length);
    out.write(text.getBytes(UTF_8));
  }

  private Recommendation accept(NetworkEvent event) {
    Outcome outcome = network.apply(event);
    assertThat(outcome).isInstanceOf(Recommendation.class);
    return (Recommendation) outcome;
  }

  private static NetworkEvent event(Change... changes) {
    return NetworkEvent.of("north", changes);
  }
}
