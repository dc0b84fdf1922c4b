package dev.coppice.ledger;

import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.config.Topics;
import dev.coppice.network.Change;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.avro.EventCodec;
import dev.coppice.wire.kafka.PartPlace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Events in parts, and limits. The test is the ledger's host. */
class LedgerTest implements LedgerHost {
  private static final Change ROOT = upsert("hub").withCost("1");
  private static final Change LEAF = upsert("leaf").withParent("hub").withProfit("5").withCost("1");

  private final PartStore store = new InMemoryPartStore(() -> true);
  private final List<String> seen = new ArrayList<>();
  private final Network network = new Network("n");
  private Ledger ledger = new Ledger(2, store, this);
  private long offset;
  private long time;
  private RulesVersion version = RulesVersion.CURRENT;
  private String upload;

  @Test
  void partsApplyInTheirOwnOrderWhenTheLastArrivesAndHashAsOneEvent() {
    send(part("e", 2, 2, upsert("stale")));
    send(part("e", 2, 2, LEAF).withObjective(Objective.hurdle("1")));
    restart();
    send(part("e", 1, 2, ROOT));
    assertThat(seen).containsExactly("staged", "staged", "v1 at 2");
    assertThat(stored()).isEmpty();
    Recommendation whole =
        (Recommendation)
            new Network("n")
                .apply(
                    NetworkEvent.of("n", ROOT, LEAF)
                        .withEventId("e")
                        .withObjective(Objective.hurdle("1")));
    assertThat(network.head().historyHash()).isEqualTo(whole.historyHash());
  }

  @Test
  void oneBadChangeRejectsAllPartsOnce() {
    send(part("e", 1, 3, ROOT));
    send(part("e", 2, 3, LEAF.withCost("x")));
    send(part("e", 3, 3));
    assertThat(seen).containsExactly("staged", "staged", "MALFORMED_AMOUNT at 2");
    assertThat(network.size()).isZero();
    assertThat(stored()).isEmpty();
  }

  @Test
  void abandonedPartsExpireByLogTimeInTheOrderOfTheirLastParts() {
    send(part("a", 1, 3));
    send(part("b", 1, 3));
    send(part("a", 2, 3));
    restart();
    time += Limits.STAGED_MILLIS;
    send(NetworkEvent.of("n"));
    time++;
    send(NetworkEvent.of("n"));
    assertThat(seen.subList(3, seen.size()))
        .containsExactly("v1 at 3", "ABANDONED_PARTS at 1", "ABANDONED_PARTS at 2", "v2 at 4");
    assertThat(stored()).isEmpty();
  }

  @Test
  void partNumbersMustMakeSense() {
    send(part("e", 0, 2));
    send(part("e", 3, 2));
    send(part("e", null, 2));
    send(part(null, 1, 2));
    send(part("e", 1, Limits.EVENT_PARTS + 1));
    send(part("e", 1, 2));
    send(part("e", 2, 3));
    send(part(null, 1, 1));
    assertThat(seen)
        .containsExactly(
            "INVALID_PARTS at 0",
            "INVALID_PARTS at 1",
            "INVALID_PARTS at 2",
            "INVALID_PARTS at 3",
            "TOO_MANY_PARTS at 4",
            "staged",
            "INVALID_PARTS at 6",
            "v1 at 7");
    assertThat(stored()).isEmpty();
  }

  @Test
  void anEventThatOutgrowsTheLimitIsRejectedOnceAndItsPartsAreFreed() {
    Change[] changes = Collections.nCopies(400_000, upsert("h")).toArray(Change[]::new);
    for (int part = 1; part <= 11; part++) {
      send(part("e", part, 13, changes));
    }
    assertThat(stored()).hasSize(11).allMatch(bytes -> bytes.length < 100);
    restart();
    send(part("e", 12, 13, ROOT));
    send(part("e", 13, 13));
    assertThat(seen)
        .filteredOn(what -> !what.equals("staged"))
        .containsExactly("EVENT_TOO_LARGE at 10");
    assertThat(stored()).isEmpty();
  }

  @Test
  void onlySoManyEventsWaitAndTheyCanStillComplete() {
    for (int i = 0; i <= Limits.STAGED_EVENTS; i++) {
      send(part("e" + i, 1, 2));
    }
    send(part("e0", 2, 2));
    assertThat(seen).endsWith("staged", "TOO_MANY_PARTS at 1000", "v1 at 1001");
  }

  @Test
  void oversizedRecordsAreRejectedWhereTheyLie() {
    int home = Topics.home("n", 2);
    process(home, new byte[Limits.RECORD_BYTES + 1]);
    process(1 - home, new byte[Limits.PASSED_ON_BYTES + 1]);
    process(1 - home, new byte[Limits.PASSED_ON_BYTES]);
    send(NetworkEvent.of("n", ROOT, LEAF, upsert("third").withParent("hub").withCost("1")));
    assertThat(seen)
        .containsExactly(
            "EVENT_TOO_LARGE at 0",
            "EVENT_TOO_LARGE at 1",
            "passed to " + home,
            "TOO_MANY_NODES at 3");
  }

  /** Each word is a part of an event "e": its number, then a letter that stands for its content. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1a 2a 2a 1b 2b | v1 DUPLICATE v2 | bb",
        "1a 2a 1b 2a 2b | v1 DUPLICATE v2 | bb",
        "1a 2a 1a 2b 1b | v1 ABANDONED_PARTS v2 | bb",
        "1a 2a 1b 2b 2a 2c 1c | v1 v2 DUPLICATE v3 | cc",
        "1a 2a 1b 2b 1a 2b | v1 v2 DUPLICATE | bb",
        "1a 2a 1b 2b 1a 2a | v1 v2 v3 | aa",
        "1a 2a 1b 2a | v1 DUPLICATE | aa"
      })
  void aRepeatOfAFinishedEventsPartNeverJoinsANewEvent(
      String records, String outcomes, String labels) {
    for (String word : records.split(" ", -1)) {
      send(lettered(word));
      restart();
    }
    assertThat(outcomes()).isEqualTo(outcomes);
    assertThat(labels()).isEqualTo(labels);
  }

  @Test
  void aSequenceAnUploadHeaderOrAnHourSetsUploadsApart() {
    Stream.of("1a", "2a").forEach(word -> send(lettered(word).withSequence("p", 1)));
    Stream.of("1b", "2a").forEach(word -> send(lettered(word).withSequence("p", 2)));
    for (String letter : List.of("c", "d")) {
      upload = letter;
      Stream.of("1" + letter, "2a").forEach(word -> send(lettered(word)));
    }
    time += Limits.STAGED_MILLIS + 1;
    Stream.of("1e", "2a").forEach(word -> send(lettered(word)));
    assertThat(store.notes("")).hasSize(1);
    send(lettered("1f"));
    upload = "another";
    Stream.of("2g", "1g").forEach(word -> send(lettered(word)));
    assertThat(outcomes()).isEqualTo("v1 v2 v3 v4 v5 ABANDONED_PARTS v6");
    assertThat(labels()).isEqualTo("gg");
  }

  @Test
  void theSequenceOfAnEventInPartsSurvivesARestartBetweenThem() {
    send(NetworkEvent.of("n", ROOT).withSequence("p", 5));
    send(lettered("1a").withSequence("p", 4));
    restart();
    send(lettered("2a"));
    assertThat(outcomes()).isEqualTo("v1 DUPLICATE");
  }

  @Test
  void theFirstRulesStillTakeARepeatForTheNextEventsPart() {
    version = RulesVersion.V1;
    Stream.of("1a", "2a", "2a", "1b").forEach(word -> send(lettered(word)));
    assertThat(labels()).isEqualTo("ba");
    assertThat(store.notes("")).isEmpty();
  }

  private static NetworkEvent lettered(String word) {
    return part(
        "e",
        word.charAt(0) - '0',
        2,
        (word.charAt(0) == '1' ? ROOT : LEAF).withLabel(word.substring(1)));
  }

  private String outcomes() {
    return seen.stream()
        .filter(what -> !what.equals("staged"))
        .map(what -> what.replaceFirst(" .*", ""))
        .collect(Collectors.joining(" "));
  }

  private String labels() {
    return network.nodes().stream().map(Node::label).collect(Collectors.joining());
  }

  private List<byte[]> stored() {
    List<byte[]> parts = new ArrayList<>();
    store.forEach(parts::add);
    return parts;
  }

  private void restart() {
    ledger = new Ledger(2, store, this);
  }

  private void send(NetworkEvent event) {
    process(Topics.home("n", 2), EventCodec.INSTANCE.encode(event));
  }

  private void process(int partition, byte[] value) {
    ledger.process(
        new LogRecord(
            new LogPosition(partition, offset++, time),
            "n".getBytes(UTF_8),
            value,
            upload == null
                ? new RecordHeaders()
                : new RecordHeaders().add("coppice.upload", upload.getBytes(UTF_8))));
  }

  private static NetworkEvent part(String eventId, Integer part, int parts, Change... changes) {
    return new NetworkEvent("n", eventId, null, null, false, part, parts, List.of(changes));
  }

  @Override
  public NetworkEvent decode(LogRecord record, byte[] value, RulesVersion rules) {
    return EventCodec.INSTANCE.decode(value, 0);
  }

  @Override
  public Network network(String networkId) {
    return network;
  }

  @Override
  public Rules rules(LogPosition event) {
    return new Rules(version, 2, 10);
  }

  @Override
  public NodeSink sink() {
    return NodeSink.NONE;
  }

  @Override
  public void accepted(Network changed, Recommendation result, List<PartPlace> parts) {
    seen.add("v" + result.version() + " at " + result.sourceOffset());
  }

  @Override
  public void rejected(byte[] key, Rejection rejection) {
    seen.add(rejection.reason() + " at " + rejection.sourceOffset());
  }

  @Override
  public void passOn(LogRecord record, byte[] key, int home) {
    seen.add("passed to " + home);
  }

  @Override
  public void staged(String networkId) {
    seen.add("staged");
  }
}
