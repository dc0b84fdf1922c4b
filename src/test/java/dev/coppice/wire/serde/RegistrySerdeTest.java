package dev.coppice.wire.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.embedded.RegistryServer;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.wire.Outage;
import dev.coppice.wire.avro.EventCodec;
import dev.coppice.wire.avro.SchemaResolver;
import dev.coppice.wire.avro.Values;
import dev.coppice.wire.registry.RegistryHttp;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The serde against the embedded registry. */
public class RegistrySerdeTest {
  private static final byte[] AVRO = EventCodec.INSTANCE.encode(Values.EVENT);

  @TempDir Path folder;
  private RegistryServer registry;

  @BeforeEach
  void start() {
    registry = new RegistryServer(folder.resolve("schemas.json"), 0);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void writesTheIdInFrontAndReadsItAfterTheRegistryRestarts() {
    byte[] value = Serdes.of(settings()).events().write(Values.EVENT, new RecordHeaders());
    assertThat(value).startsWith(0, 0, 0, 0, 1).endsWith(AVRO).hasSize(5 + AVRO.length);
    stop();
    start();
    assertThat(Serdes.of(settings()).events().read(value, new RecordHeaders()))
        .isEqualTo(Values.EVENT);
  }

  @Test
  void readsAGuidOrAnIdInTheHeader() throws IOException {
    UUID guid = UUID.fromString(register("other-value", "NetworkEvent").path("guid").asText());
    byte[] byGuid =
        ByteBuffer.allocate(17)
            .put((byte) 1)
            .putLong(guid.getMostSignificantBits())
            .putLong(guid.getLeastSignificantBits())
            .array();
    for (byte[] name : List.of(byGuid, new byte[] {0, 0, 0, 0, 1})) {
      assertThat(Serdes.of(settings()).events().read(AVRO, header(name))).isEqualTo(Values.EVENT);
    }
    byGuid[16]++;
    assertThatThrownBy(() -> Serdes.of(settings()).events().read(AVRO, header(byGuid)))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> assertThat(refusal.reason()).isEqualTo(Reason.UNKNOWN_SCHEMA));
  }

  @Test
  void withoutAutoRegistrationTheSchemaFilesAreFoundAsTheyAre() throws IOException {
    Settings manual = settings().with("auto.register.schemas", "false");
    assertThatThrownBy(Serdes.of(manual)::prepare)
        .isInstanceOf(SetupException.class)
        .hasMessageContainingAll("coppice.events-value", "schemas/NetworkEvent.avsc");
    register("coppice.plans-value", "PlanEntry");
    register("coppice.events-value", "NetworkEvent");
    register("coppice.recommendations-value", "Recommendation");
    register("coppice.rejections-value", "Rejection");
    Serdes serdes = Serdes.of(manual);
    serdes.prepare();
    assertThat(serdes.events().write(Values.EVENT, new RecordHeaders())).startsWith(0, 0, 0, 0, 2);
  }

  @Test
  void theEmbeddedRegistryAnswersAsClientsExpect() throws IOException {
    RegistryHttp http = new RegistryHttp(settings());
    assertThat(http.call("/subjects/a/versions/latest", null).errorCode()).isEqualTo(40401);
    assertThat(http.call("/associations/resources/-/a?resourceType=topic", null).status())
        .isEqualTo(404);
    assertThat(http.call("/subjects/a/versions", "{\"schema\":\"{\"}").status()).isEqualTo(422);
    assertThat(http.call("/subjects/a/versions", "nonsense").status()).isEqualTo(400);
    register("a", "PlanEntry");
    register("a", "Rejection");
    assertThat(register("b", "Rejection").path("id").asInt()).isEqualTo(2);
    assertThat(
            http.call("/subjects/a/versions/latest?format=", null).body().path("version").asInt())
        .isEqualTo(2);
    assertThat(http.call("/subjects", null).body().toString()).isEqualTo("[\"a\",\"b\"]");
  }

  @Test
  void aPluggedSerdeTakesOverTheWireFormat() {
    TopicSerde<NetworkEvent> serde =
        Serdes.of(settings().with(Setting.SERDE_CLASS, BareAvro.class.getName())).events();
    assertThat(serde.write(Values.EVENT, new RecordHeaders())).isEqualTo(AVRO);
    assertThat(serde.read(AVRO, new RecordHeaders())).isEqualTo(Values.EVENT);
    assertThatThrownBy(() -> serde.read(new byte[1], new RecordHeaders()))
        .isInstanceOf(Refusal.class);
    assertThatThrownBy(() -> serde.read("down".getBytes(UTF_8), new RecordHeaders()))
        .isInstanceOf(Outage.class);
    assertThatThrownBy(() -> Serdes.of(settings().with(Setting.SERDE_CLASS, "java.lang.String")))
        .isInstanceOf(SetupException.class);
  }

  /** Stands in for a deployment's serde: no schema id, and a registry that is down on request. */
  public static final class BareAvro implements Serde<GenericRecord> {
    @Override
    public Serializer<GenericRecord> serializer() {
      return (topic, record) -> SchemaResolver.toBytes(record);
    }

    @Override
    public Deserializer<GenericRecord> deserializer() {
      return (topic, bytes) -> {
        if (new String(bytes, UTF_8).equals("down")) {
          throw new SerializationException("no schema", new IOException("connection refused"));
        }
        return SchemaResolver.toRecord(EventCodec.INSTANCE.schema, bytes);
      };
    }
  }

  private JsonNode register(String subject, String name) throws IOException {
    String body =
        Values.json("{}")
            .put("schema", Files.readString(Path.of("schemas", name + ".avsc")))
            .toString();
    return new RegistryHttp(settings())
        .call("/subjects/" + subject + "/versions?normalize=false", body)
        .require("id");
  }

  private static Headers header(byte[] name) {
    return new RecordHeaders().add("__value_schema_id", name);
  }

  private Settings settings() {
    return new Settings(Map.of("schema.registry.url", registry.url()));
  }
}
