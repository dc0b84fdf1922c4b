package dev.coppice.bridge.parents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.bridge.feed.DebeziumReader;
import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.table.FeedRow;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.Row;
import dev.coppice.files.columns.Role;
import dev.coppice.json.Json;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.wire.avro.SchemaResolver;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowMapperTest {
  private static final String KEY = "{\"id\":\"a\"}";
  private static final TableOptions BY_COLUMN = options(Map.of(), false);
  private final Map<Object, Schema> schemas = new HashMap<>();

  private static TableOptions options(Map<Role, String> columns, boolean text) {
    return new TableOptions(
        null,
        "network",
        columns,
        List.of("long"),
        null,
        null,
        null,
        BigDecimal.ONE,
        BigDecimal.ONE,
        text);
  }

  private RowChange read(byte[] key, byte[] value) {
    return new DebeziumReader("t", (id, subject) -> Optional.ofNullable(schemas.get(id)))
        .read(key, value, new RecordHeaders(), 1);
  }

  private RowChange read(String key, String value) {
    return read(
        key.getBytes(UTF_8), value == null ? null : value.replace('\'', '"').getBytes(UTF_8));
  }

  private Row row(TableOptions options, String value) {
    return row(options, read(KEY, value));
  }

  /** What a record is in a table that has no other. */
  private static Row row(TableOptions options, RowChange change) {
    RowImage image = change.after();
    if (image == null) {
      return new Row(KEY, "", null, new Row.Fault(Exclusion.UNREADABLE, change.fault()), 0, 0);
    }
    RoleChoice choice = new RoleChoice(options, note -> {});
    List<String> problems = choice.problems(image.columns());
    if (!problems.isEmpty()) {
      return new Row(KEY, "", null, new Row.Fault(Exclusion.MISSING_COLUMN, problems.get(0)), 0, 0);
    }
    return new RowMapper(options, choice.header(image.columns()).roles(), note -> {})
        .map(new FeedRow(KEY, image, null, null, change.origin(), 0), image, null);
  }

  /** The rows that are left after a capture of a real connector. */
  private Collection<Row> replay(String file) throws IOException {
    Map<String, Row> rows = new TreeMap<>();
    for (String line : Files.readAllLines(Path.of("src/test/resources/debezium", file))) {
      JsonNode record = Json.MAPPER.readTree(line);
      RowChange change =
          read(
              record.get("key").toString(),
              record.get("value").isNull() ? null : record.get("value").toString());
      rows.compute(
          change.key().text(),
          (key, old) -> change.after() == null ? null : row(BY_COLUMN, change));
    }
    return rows.values();
  }

  @Test
  void readsARealEnvelopeWithBothKindsOfDecimal() throws IOException {
    assertThat(replay("envelope.jsonl"))
        .map(row -> row.networkId() + " " + row.node())
        .containsExactly(
            "south "
                + new Node(
                    "house-3", "lane", 1_200_500_000, 40_000_000, Pin.NONE, null, null, null),
            "north " + new Node("hub", null, 0, 5_000_000_000L, Pin.NONE, "Exchange", null, null),
            "north " + new Node("lane", "hub", 0, 310_500_000, Pin.NONE, "Mill Lane", null, null));
  }

  @Test
  void refusesRealDecimalsWithoutTheirScale() throws IOException {
    assertThat(replay("flat-without-schema.jsonl"))
        .hasSize(3)
        .allSatisfy(
            row ->
                assertThat(row.fault().message())
                    .contains("'profit'", "decimal.handling.mode=string"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          'profit': 0.1, 'cost': 2                                | 0.1 2
          'profit': null, 'cost': '2.50'                          | 0 2.5
          'profit': '1200', 'cost': '5000'                        | 1200 5000
          'profit': '12.50', 'cost': {'scale': 1, 'value': 'DCE='} | 12.5 310.5
          'profit': '1200', 'cost': {'scale': 1, 'value': 'DCE='} | UNKNOWN_SCALE
          'profit': '+123', 'cost': 5                             | UNKNOWN_SCALE
          'profit': '1e10', 'cost': 'AV+Q'                        | UNKNOWN_SCALE
          'profit': 'NAN', 'cost': 5                              | UNREADABLE
          'profit': 1e13, 'cost': 5                               | INVALID_VALUE
          'profit': 1e999999999, 'cost': 5                        | INVALID_VALUE
          'profit': true, 'cost': 5                               | UNREADABLE
          'profit': 1, 'cost': -5                                 | INVALID_VALUE
          'profit': 1, 'cost': null                               | INVALID_VALUE
          'profit': 1, 'cost': 1, 'pin': 'maybe'                  | INVALID_VALUE
          'profit': 1, 'cost': 1, 'x': 1e400                      | INVALID_VALUE
          'profit': 1, 'cost': 1, 'label': '__debezium_unavailable_value' | UNREADABLE
          'profit': 'Infinity', 'cost': 5                         | UNREADABLE
          'gewinn': 4, 'kosten': 5                                | 4 5
          'PROFIT': 1, 'Cost': 3, 'geom': {'wkb': 'AQ=='}         | 1 3
          'revenue_eur': 2, 'length_m': 3, 'long': 'ignored'      | 2 3
          'profit': 1                                             | MISSING_COLUMN
          'revenue': 1, 'demand': 2, 'cost': 1                    | MISSING_COLUMN
          'profit': 1, 'cost': 1} {                               | UNREADABLE
          """)
  void readsAmountsExactlyOrRefusesTheRow(String cells, String expected) {
    Row row = row(BY_COLUMN, "{'id': 'a', 'parent': 'hub', 'network': 'n', " + cells + "}");
    assertThat(
            row.node() == null
                ? row.fault().reason().name()
                : Amounts.format(row.node().profit()) + " " + Amounts.format(row.node().cost()))
        .isEqualTo(expected);
  }

  @Test
  void flagsNameColumnsAndSettleWhatTextIs() {
    Row row =
        row(
            options(Map.of(Role.ID, "code", Role.PARENT, "FED_BY", Role.PROFIT, "sales"), true),
            "{'id': 1, 'code': 70, 'fed_by': 7.00, 'network': 5, 'sales': '1200', 'cost': 1, 'pin': 'required'}");
    assertThat(row.networkId()).isEqualTo("5");
    assertThat(row.node())
        .isEqualTo(new Node("70", "7", 1_200_000_000, 1_000_000, Pin.REQUIRED, null, null, null));
  }

  @Test
  void aLongLabelIsCutBetweenCharacters() {
    Row row =
        row(
            BY_COLUMN,
            "{'id': 'a', 'parent': 'b', 'network': 'n', 'profit': 1, 'cost': 1, 'label': 'x"
                + "🌳".repeat(20_000)
                + "'}");
    assertThat(row.node().label()).isEqualTo("x" + "🌳".repeat(255));
  }

  @Test
  void namesApicuriosSchemaIds() {
    byte[] wide = ByteBuffer.allocate(12).put((byte) 0).putLong(7).array();
    assertThat(read(KEY.getBytes(UTF_8), wide).fault()).contains("Apicurio", "as-confluent");
    assertThat(read(KEY, "{'schemaId': 7, 'payload': {}}").fault()).contains("Apicurio");
    RecordHeaders headers = new RecordHeaders();
    headers.add("apicurio.value.globalId", new byte[8]);
    assertThat(
            new DebeziumReader("t", (id, subject) -> Optional.empty())
                .read(null, new byte[] {2, 4}, headers, 1)
                .fault())
        .contains("Apicurio");
  }

  @Test
  void everyFormOfDeleteNamesTheSameRow() {
    for (String value :
        Arrays.asList(
            null,
            "{'schema': null, 'payload': null}",
            "{'id': 'a', '__deleted': 'true'}",
            "{'id': 'a', '__op': 'd'}",
            "{'op': 'd', 'before': null, 'after': null}")) {
      RowChange change = read("{\"schema\": {}, \"payload\": { \"id\": \"a\" }}", value);
      assertThat(change.kind()).isIn(RowChange.Kind.DELETE, RowChange.Kind.TOMBSTONE);
      assertThat(change.key().text()).isEqualTo(KEY);
    }
  }

  @Test
  void readsAvroWithConnectsDecimals() {
    Schema envelope =
        new Schema.Parser()
            .parse(
                """
                {"type": "record", "name": "Envelope", "fields": [
                  {"name": "after", "type": ["null", {"type": "record", "name": "Value", "fields": [
                    {"name": "id", "type": "long"}, {"name": "parent", "type": ["null", "long"]},
                    {"name": "network", "type": "string"},
                    {"name": "profit", "type": ["null", {"type": "bytes", "logicalType": "decimal", "precision": 12, "scale": 2}]},
                    {"name": "cost", "type": {"type": "record", "name": "VariableScaleDecimal", "fields": [
                      {"name": "scale", "type": "int"}, {"name": "value", "type": "bytes"}]}},
                    {"name": "x", "type": "float"}, {"name": "blob", "type": "bytes"}]}]},
                  {"name": "op", "type": "string"}]}
                """);
    schemas.put(7, envelope);
    Schema value = envelope.getField("after").schema().getTypes().get(1);
    GenericRecord cost =
        record(value.getField("cost").schema(), 1, ByteBuffer.wrap(new byte[] {0x0c, 0x21}));
    GenericRecord after =
        record(
            value,
            2L,
            1L,
            "n",
            ByteBuffer.wrap("17".getBytes(UTF_8)),
            cost,
            0.1f,
            ByteBuffer.allocate(0));
    byte[] body = SchemaResolver.toBytes(record(envelope, after, "c"));
    byte[] framed = ByteBuffer.allocate(5 + body.length).put((byte) 0).putInt(7).put(body).array();
    Function<byte[], Row> read = bytes -> row(BY_COLUMN, read(KEY.getBytes(UTF_8), bytes));

    assertThat(read.apply(framed).node())
        .isEqualTo(new Node("2", "1", 125_990_000, 310_500_000, Pin.NONE, null, 0.1, null));
    for (int length = 0; length < framed.length; length++) {
      assertThat(read.apply(Arrays.copyOf(framed, length)).fault().reason())
          .isEqualTo(Exclusion.UNREADABLE);
    }
    schemas.clear();
    assertThat(read.apply(framed).fault().message()).contains("no Avro schema 7");
  }

  private static GenericRecord record(Schema schema, Object... values) {
    GenericRecord record = new GenericData.Record(schema);
    IntStream.range(0, values.length).forEach(i -> record.put(i, values[i]));
    return record;
  }
}
