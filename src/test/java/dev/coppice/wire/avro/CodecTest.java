package dev.coppice.wire.avro;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Mutations;
import dev.coppice.json.EventJson;
import dev.coppice.json.Json;
import dev.coppice.network.Change;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.PlanEntry;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.RulesVersion;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Test;

class CodecTest {
  private static final Schema WIDER =
      Values.eventSchema(
          fields ->
              fields.insert(
                  0,
                  Values.json(
                      "{'name':'tags','default':{},'type':{'type':'map','values':{'type':'array','items':['null','float']}}}")));
  private static final Schema NARROWER = Values.eventSchema(fields -> fields.remove(2));

  @Test
  void eachCodecAgreesWithAvroOnItsSchemaFieldByField() throws IOException {
    agree(EventCodec.INSTANCE, Values.EVENT);
    agree(EventCodec.INSTANCE, NetworkEvent.of("n"));
    agree(
        RecommendationCodec.INSTANCE,
        Values.recommendation(List.of("a"), List.of("b", "c"), List.of("d")));
    agree(RecommendationCodec.INSTANCE, Values.recommendation(List.of(), List.of(), null));
    agree(
        RejectionCodec.INSTANCE,
        new Rejection("R", "m", "n", "e", 1, 2, 3, ByteBuffer.allocate(0), 4L, 2));
    agree(RejectionCodec.INSTANCE, new Rejection("R", "m", null, null, 1, 2, 3, null, null));
    agree(PlanEntryCodec.INSTANCE, new PlanEntry("n", "a", 1, 2));
  }

  /** A field that is added to one form fails here until the others have it. */
  @Test
  void theAvroJsonAndAsyncApiFormsHaveTheSameFields() throws IOException {
    assertThat(Values.json(Json.line(Values.EVENT)).elements())
        .toIterable()
        .noneMatch(JsonNode::isNull);
    assertThat(EventJson.ofRecord(Json.line(Values.EVENT).getBytes(UTF_8))).isEqualTo(Values.EVENT);
    assertThat(
            new ForeignEventReader(EventCodec.INSTANCE.schema)
                .read(EventCodec.INSTANCE.encode(Values.EVENT), 0))
        .isEqualTo(Values.EVENT);
    String asyncApi = Files.readString(Path.of("schemas", "asyncapi.yaml"));
    for (Codec<?> codec :
        List.of(
            EventCodec.INSTANCE,
            RecommendationCodec.INSTANCE,
            RejectionCodec.INSTANCE,
            PlanEntryCodec.INSTANCE)) {
      String name = codec.schema.getName();
      assertThat(asyncApi)
          .containsPattern(
              "\\n    " + name + ":\\n(      .*\\n)*? +\\$ref: \\./" + name + "\\.avsc\\n");
      assertThat(codec.schema.getFields())
          .filteredOn(field -> field.getObjectProp("since") != null)
          .allMatch(Schema.Field::hasDefaultValue);
    }
    assertThat(asyncApi).doesNotContain("fields:");
  }

  @Test
  void theFirstFormatOfEachSchemaIsWhatTheFirstReleaseRegistered() throws IOException {
    List<String> registered;
    try (FileSystem zip =
        FileSystems.newFileSystem(Path.of("src/test/resources/format-1/data.zip"))) {
      registered =
          Json.MAPPER
              .readTree(Files.readAllBytes(zip.getPath("schemas.json")))
              .findValuesAsText("schema");
    }
    assertThat(registered)
        .map(text -> SchemaNormalization.toParsingForm(new Schema.Parser().parse(text)))
        .containsAll(
            Stream.of(
                    EventCodec.INSTANCE,
                    RecommendationCodec.INSTANCE,
                    RejectionCodec.INSTANCE,
                    PlanEntryCodec.INSTANCE)
                .map(codec -> SchemaNormalization.toParsingForm(codec.schema(1)))
                .toList());
  }

  @Test
  void readsAWriterWithOneOptionalFieldMoreOrFewer() {
    assertThat(new SchemaResolver<>(EventCodec.INSTANCE, WIDER).read(as(WIDER), 0))
        .isEqualTo(Values.EVENT);
    NetworkEvent read = new SchemaResolver<>(EventCodec.INSTANCE, NARROWER).read(as(NARROWER), 0);
    assertThat(read.expectedVersion()).isNull();
    assertThat(read.withExpectedVersion(3)).isEqualTo(Values.EVENT);
  }

  @Test
  void refusesWritersThatDescribeSomethingElse() {
    Schema recursive =
        Values.eventSchema(
            fields -> fields.add(Values.json("{'name':'self','type':'NetworkEvent'}")));
    Schema nameless = Values.eventSchema(fields -> fields.remove(0));
    assertReason(
        () -> new SchemaResolver<>(EventCodec.INSTANCE, RecommendationCodec.INSTANCE.schema),
        Reason.INCOMPATIBLE_SCHEMA);
    assertReason(
        () -> new SchemaResolver<>(EventCodec.INSTANCE, recursive), Reason.INCOMPATIBLE_SCHEMA);
    assertReason(
        () -> new SchemaResolver<>(EventCodec.INSTANCE, nameless).read(as(nameless), 0),
        Reason.INCOMPATIBLE_SCHEMA);
  }

  @Test
  void refusesCountsAndLengthsBeforeAllocatingForThem() {
    AvroOutput billion = new AvroOutput();
    billion.text("n");
    billion.raw(new byte[6]);
    billion.number(1_000_000_000);
    assertReason(() -> EventCodec.INSTANCE.decode(billion.toArray(), 0), Reason.EVENT_TOO_LARGE);
    AvroOutput huge = new AvroOutput();
    huge.number(2_000_000_000);
    assertReason(() -> EventCodec.INSTANCE.decode(huge.toArray(), 0), Reason.NOT_AVRO);
    assertReason(
        () -> new SchemaResolver<>(EventCodec.INSTANCE, WIDER).read(huge.toArray(), 0),
        Reason.EVENT_TOO_LARGE);
    assertReason(
        () -> EventCodec.INSTANCE.decode(new byte[] {2, (byte) 0xff, 0, 0, 0, 0, 0, 0, 0, 0, 0}, 0),
        Reason.NOT_AVRO);
  }

  @Test
  void damagedBytesAreReadOrRefusedAndNeverCrashTheDecoderOrTheNetwork() {
    SplittableRandom random = new SplittableRandom(1);
    int applied = 0;
    for (Schema writer : List.of(EventCodec.INSTANCE.schema, WIDER, NARROWER)) {
      WriterSchema<NetworkEvent> resolver = WriterSchema.of(EventCodec.INSTANCE, writer, true);
      byte[] good = as(writer);
      Network network = new Network("n");
      network.apply(NetworkEvent.of("n", Change.upsert("b").withCost("1")));
      for (int i = 0; i < 50_000; i++) {
        try {
          NetworkEvent event =
              resolver.read(Mutations.of(good, random), 0, RulesVersion.of(1 + i % 2));
          assertThat(EventCodec.INSTANCE.decode(EventCodec.INSTANCE.encode(event), 0))
              .isEqualTo(event);
          applied +=
              network.apply(NetworkEvent.of("n", event.changes().stream().limit(1).toList()))
                      instanceof Recommendation
                  ? 1
                  : 0;
        } catch (Refusal refusal) {
          assertThat(refusal.reason())
              .isIn(Reason.NOT_AVRO, Reason.EVENT_TOO_LARGE, Reason.INCOMPATIBLE_SCHEMA);
        }
      }
      assertThat(network.flaw()).isNull();
    }
    assertThat(applied).isPositive();
    byte[] outcome =
        RecommendationCodec.INSTANCE.encode(
            Values.recommendation(List.of("a"), List.of("b"), List.of("c")));
    for (int i = 0; i < 50_000; i++) {
      try {
        RecommendationCodec.INSTANCE.decode(Mutations.of(outcome, random), 0);
      } catch (Refusal refusal) {
        assertThat(refusal.reason())
            .isIn(Reason.NOT_AVRO, Reason.EVENT_TOO_LARGE, Reason.INVALID_PARTS);
      }
    }
  }

  @Test
  void aLongRecommendationIsSplitAndJoinedAgain() {
    List<String> ids = IntStream.range(0, 5000).mapToObj(i -> "é".repeat(120) + i).toList();
    Recommendation whole = Values.recommendation(ids, ids.subList(0, 7), ids);
    List<Recommendation> parts = RecommendationParts.split(whole);
    assertThat(parts)
        .hasSizeGreaterThan(4)
        .allMatch(part -> RecommendationCodec.INSTANCE.encode(part).length < 410_000);
    assertThat(RecommendationParts.join(parts)).isEqualTo(whole);
    assertThat(RecommendationParts.follows(parts.get(0), parts.get(1))).isTrue();
    assertThat(RecommendationParts.follows(parts.get(0), parts.get(2))).isFalse();
  }

  private static <T> void agree(Codec<T> codec, T value) throws IOException {
    GenericRecord record =
        new GenericDatumReader<GenericRecord>(codec.schema)
            .read(null, DecoderFactory.get().binaryDecoder(codec.encode(value), null));
    assertThat(Values.json(record.toString())).isEqualTo(Values.json(Json.line(value)));
    assertThat(codec.decode(SchemaResolver.toBytes(record), 0)).isEqualTo(value);
  }

  /** The sample event, written by Avro under another schema. */
  private static byte[] as(Schema writer) {
    try {
      GenericRecord record =
          new GenericDatumReader<GenericRecord>(EventCodec.INSTANCE.schema, writer)
              .read(
                  null,
                  DecoderFactory.get()
                      .binaryDecoder(EventCodec.INSTANCE.encode(Values.EVENT), null));
      if (record.hasField("tags")) {
        record.put("tags", Map.of("k", List.of(1.5f)));
      }
      return SchemaResolver.toBytes(record);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static void assertReason(Runnable call, Reason reason) {
    assertThatThrownBy(call::run)
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.reason()).isEqualTo(reason));
  }
}
