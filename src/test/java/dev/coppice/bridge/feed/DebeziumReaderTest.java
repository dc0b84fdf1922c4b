package dev.coppice.bridge.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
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

class DebeziumReaderTest {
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

  private DebeziumReader reader(TableOptions options, boolean ordered) {
    return new DebeziumReader(
        "t", ordered, options, (id, subject) -> Optional.ofNullable(schemas.get(id)), note -> {});
  }

  private static List<RowChange> read(DebeziumReader reader, String key, String value) {
    return reader.read(
        key == null ? null : key.getBytes(UTF_8),
        value == null ? null : value.replace('\'', '"').getBytes(UTF_8),
        new RecordHeaders());
  }

  private Row row(TableOptions options, String value) {
    return ((RowChange.Put) read(reader(options, false), KEY, value).get(0)).row();
  }

  /** The rows that are left after a capture of a real connector. */
  private Collection<Row> replay(String file) throws IOException {
    DebeziumReader reader = reader(BY_COLUMN, false);
    Map<String, Row> rows = new TreeMap<>();
    for (String line : Files.readAllLines(Path.of("src/test/resources/debezium", file))) {
      JsonNode record = Json.MAPPER.readTree(line);
      for (RowChange change :
          read(
              reader,
              record.get("key").toString(),
              record.get("value").isNull() ? null : record.get("value").toString())) {
        if (change instanceof RowChange.Put put) {
          rows.put(put.row().key(), put.row());
        } else {
          rows.remove(((RowChange.Delete) change).key());
        }
      }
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
          'profit': 'NAN', 'cost': 5                              | INVALID_VALUE
          'profit': 1e13, 'cost': 5                               | INVALID_VALUE
          'profit': 1e999999999, 'cost': 5                        | INVALID_VALUE
          'profit': true, 'cost': 5                               | INVALID_VALUE
          'profit': 1, 'cost': -5                                 | INVALID_VALUE
          'profit': 1, 'cost': null                               | INVALID_VALUE
          'profit': 1, 'cost': 1, 'pin': 'maybe'                  | INVALID_VALUE
          'profit': 1, 'cost': 1, 'x': 1e400                      | INVALID_VALUE
          'profit': 1, 'cost': 1, 'label': '__debezium_unavailable_value' | INVALID_VALUE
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
  void everyFormOfDeleteNamesTheSameRow() {
    DebeziumReader reader = reader(BY_COLUMN, false);
    for (String value :
        Arrays.asList(
            null,
            "{'schema': null, 'payload': null}",
            "{'id': 'a', '__deleted': 'true'}",
            "{'id': 'a', '__op': 'd'}",
            "{'op': 'd', 'before': null, 'after': null}")) {
      assertThat(read(reader, "{\"schema\": {}, \"payload\": { \"id\": \"a\" }}", value))
          .containsExactly(new RowChange.Delete(KEY));
    }
  }

  @Test
  void aRecordWithoutAKeyCountsOnlyWhereItHasAnOrder() {
    String cells = "'id': 'a', 'parent': null, 'profit': 1, 'cost': 1}";
    String move =
        "{'op': 'u', 'before': {'network': 'n', "
            + cells
            + ", 'after': {'network': 's', "
            + cells
            + "}";
    assertThat(read(reader(BY_COLUMN, true), null, move))
        .hasSize(2)
        .first()
        .isEqualTo(new RowChange.Delete("n/a"));
    assertThat(read(reader(BY_COLUMN, false), null, move))
        .singleElement()
        .asString()
        .contains("Skip", "primary key");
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
    Function<byte[], Row> read =
        bytes ->
            ((RowChange.Put)
                    reader(BY_COLUMN, false)
                        .read(KEY.getBytes(UTF_8), bytes, new RecordHeaders())
                        .get(0))
                .row();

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
