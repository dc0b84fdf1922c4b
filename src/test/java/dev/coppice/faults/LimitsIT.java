package dev.coppice.faults;

import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Limits;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.serde.Serdes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Input at and past the limits, against a process whose heap could not hold what it claims. */
@Tag("slow")
class LimitsIT {
  private static final int MOST_NODES = 1000;
  private static final int NETWORKS = 10_000;
  private static final int CACHE_BYTES = 2 << 20;
  private static final Change ROOT = upsert("hub").withCost("10");

  @RegisterExtension final Rig rig = new Rig();

  private Producer<byte[], byte[]> producer;
  private Serdes serdes;
  private long records;

  @Test
  void refusalsAreNamedAndTenThousandNetworksOutgrowTheCache() throws Exception {
    rig.startStack();
    Worker worker =
        rig.plainWorker("small")
            .withJava(
                "-Xmx128m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:+ExitOnOutOfMemoryError")
            .with("topic.partitions", 1)
            .with("max.nodes", MOST_NODES)
            .with("solver.cache.bytes", CACHE_BYTES)
            .start()
            .awaitReady();
    Cluster cluster =
        rig.own(new Cluster(rig.cluster().settings().with("max.request.size", "8000000")));
    producer = rig.own(cluster.newProducer());
    serdes = Serdes.of(cluster.settings());

    sendPastEachLimit();
    Verdict.audit(cluster, records);
    List<Rejection> rejections = new ArrayList<>();
    Verdict.read(
        cluster,
        cluster.topics().rejections(),
        "read_committed",
        r -> rejections.add(serdes.rejections().read(r.value(), r.headers())));
    assertThat(rejections)
        .map(rejection -> rejection.reason() + ' ' + rejection.message())
        .satisfiesExactly(
            text -> assertThat(text).startsWith("EVENT_TOO_LARGE").contains("1000000000 items"),
            text -> assertThat(text).startsWith("AMOUNT_OUT_OF_RANGE").contains("1e999999999"),
            text -> assertThat(text).startsWith("TOO_MANY_NODES").contains("max.nodes"),
            text ->
                assertThat(text).startsWith("EVENT_TOO_LARGE").contains("" + Limits.RECORD_BYTES),
            text ->
                assertThat(text)
                    .startsWith("TOO_MANY_PARTS")
                    .contains("at most " + Limits.EVENT_PARTS),
            text ->
                assertThat(text)
                    .startsWith("EVENT_TOO_LARGE")
                    .contains(Limits.EVENT_CHANGES + " changes"),
            text ->
                assertThat(text)
                    .startsWith("TOO_MANY_PARTS")
                    .contains(Limits.STAGED_EVENTS + " events"));

    for (Change change :
        List.of(ROOT, upsert("leaf").withParent("hub").withCost("1").withProfit("5"))) {
      IntStream.range(0, NETWORKS).forEach(n -> send(NetworkEvent.of("net-" + n, change)));
    }
    producer.flush();
    assertThat(Verdict.audit(cluster, records))
        .containsEntry("recommendations", 2L * NETWORKS + 1)
        .containsEntry("planEntries", 2L * NETWORKS + MOST_NODES);
    assertThat(worker.metric("coppice_cache_bytes")).isBetween(1.0, (double) CACHE_BYTES);
    assertThat(worker.metric("coppice_cache_loads_total")).isGreaterThanOrEqualTo(NETWORKS);
  }

  private void sendPastEachLimit() {
    byte[] empty = encode(NetworkEvent.of("limits"));
    // The last three bytes are an empty array and two nulls. In their place goes 10^9, in zigzag
    // form.
    send(
        "limits",
        ByteBuffer.allocate(empty.length + 2)
            .put(empty, 0, empty.length - 3)
            .put(HexFormat.of().parseHex("80a8d6b907"))
            .array());
    send(NetworkEvent.of("limits", ROOT.withProfit("1e999999999")));
    send(Star.event("limits", MOST_NODES));
    send(NetworkEvent.of("limits", upsert("extra").withParent(Star.id(0)).withCost("1")));
    send("limits", Arrays.copyOf(empty, Limits.RECORD_BYTES + 1));
    send(part("endless", 1, Limits.EVENT_PARTS + 1, List.of()));
    List<Change> many = Collections.nCopies(50_000, Change.remove("x"));
    int parts = Limits.EVENT_CHANGES / many.size() + 1;
    IntStream.rangeClosed(1, parts).forEach(n -> send(part("long", n, parts, many)));
    IntStream.rangeClosed(0, Limits.STAGED_EVENTS)
        .forEach(n -> send(part("open-" + n, 1, 2, List.of())));
    producer.flush();
  }

  private static NetworkEvent part(String eventId, int part, int parts, List<Change> changes) {
    return new NetworkEvent("limits", eventId, null, null, false, part, parts, changes);
  }

  private byte[] encode(NetworkEvent event) {
    return serdes.events().write(event, new RecordHeaders());
  }

  private void send(NetworkEvent event) {
    send(event.networkId(), encode(event));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The audit counts the records.
  private void send(String key, byte[] value) {
    producer.send(
        new ProducerRecord<>(rig.cluster().topics().events(), key.getBytes(UTF_8), value));
    records++;
  }
}
