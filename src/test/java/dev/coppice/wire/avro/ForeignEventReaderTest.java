package dev.coppice.wire.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Pin;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.RulesVersion;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other writers' schemas. Avro itself writes the values, from its JSON encoding. */
class ForeignEventReaderTest {
  private static final String DECIMAL =
      "{'type':'bytes','logicalType':'decimal','precision':12,'scale':2}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        DECIMAL + "|'17'|125.99",
        DECIMAL + "|'\\u00ff'|-0.01",
        "['null'," + DECIMAL + "]|{'bytes':'17'}|125.99",
        "{'type':'fixed','name':'F','size':3,'logicalType':'decimal','precision':6,'scale':1}|'\\u000017'|1259.9",
        "{'type':'record','name':'VariableScaleDecimal','fields':[{'name':'scale','type':'int'},{'name':'value','type':'bytes'}]}|{'scale':3,'value':'17'}|12.599",
        "'string'|'1.5'|1.5",
        "'int'|7|7",
        "'long'|8999999999999|8999999999999",
        "'float'|0.1|0.1",
        "'double'|0.1|0.1",
        "'double'|2e23|2.0E23"
      })
  void readsEachKindOfAmount(String type, String value, String amount) {
    assertThat(
            read(schema("Any", "", type), event("", value), RulesVersion.V2)
                .changes()
                .get(0)
                .profit())
        .isEqualTo(amount);
  }

  @Test
  void readsWhatKsqlDbAndFlinkWrite() {
    String schema =
        "['null',{'type':'record','name':'record','fields':[{'name':'NETWORK_ID','type':['null','string']},{'name':'expected_version','type':['null','int']},{'name':'Replace','type':['null','boolean']},{'name':'extra','type':{'type':'map','values':'bytes'}},{'name':'CHANGES','type':['null',{'type':'array','items':['null',{'type':'record','name':'c','fields':[{'name':'OP','type':['null','string']},{'name':'NODEID','type':['null','long']},{'name':'pin','type':'string'},{'name':'X','type':'int'}]}]}]}]}]";
    String value =
        "{'record':{'NETWORK_ID':{'string':'n'},'expected_version':{'int':7},'Replace':null,'extra':{'a':'b','c':'d'},'CHANGES':{'array':[{'c':{'OP':{'string':'UPSERT'},'NODEID':{'long':12},'pin':'required','X':3}}]}}}";
    assertThat(read(schema, value, RulesVersion.V2))
        .isEqualTo(
            NetworkEvent.of(
                    "n",
                    new Change(
                        Change.Op.UPSERT, "12", null, null, null, Pin.REQUIRED, null, 3.0, null))
                .withExpectedVersion(7));
    assertRefused(schema, value.replace("{'long':12}", "null"), Reason.MISSING_FIELD, "nodeId");
    assertRefused(
        schema, value.replace("{'string':'n'}", "null"), Reason.MISSING_FIELD, "networkId");
    assertRefused(
        schema, value.replace("UPSERT", "INSERT"), Reason.INCOMPATIBLE_SCHEMA, "'INSERT'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'name':'eventId','type':'bytes'},|'eventId':'17',|eventId of the event holds bytes",
        "{'name':'eventId','type':" + DECIMAL + "},|'eventId':'17',|eventId",
        "{'name':'expectedVersion','type':'long'},{'name':'expected_version','type':'long'},|'expectedVersion':1,'expected_version':2,|both stand for expectedVersion",
        "{'name':'expectedVerison','type':'long'},|'expectedVerison':1,|misspelling",
        "{'name':'expectedVersion','type':'double'},|'expectedVersion':1.5,|expectedVersion",
        "{'name':'replace','type':'string'},|'replace':'false',|a boolean"
      })
  void refusesWhatItWouldHaveToGuess(String fields, String values, String words) {
    assertRefused(
        schema("NetworkEvent", fields, "'int'"),
        event(values, "1"),
        Reason.INCOMPATIBLE_SCHEMA,
        words);
  }

  @Test
  void bytesAndFlatRowsAreNoEventsAndALoneSequenceIsTheWritersOwn() {
    assertRefused(
        schema("Any", "", "'bytes'"),
        event("", "'17'"),
        Reason.INCOMPATIBLE_SCHEMA,
        "profit of a change holds bytes");
    assertRefused(
        "{'type':'record','name':'Row','fields':[{'name':'networkId','type':'string'},{'name':'profit','type':'int'}]}",
        "{'networkId':'n','profit':1}",
        Reason.INCOMPATIBLE_SCHEMA,
        "no field changes");
    assertThat(
            read(
                    schema("Any", "{'name':'sequence','type':'string'},", "'int'"),
                    event("'sequence':'x',", "1"),
                    RulesVersion.V2)
                .sequence())
        .isNull();
  }

  @Test
  void theFirstRulesReadAsTheFirstReleaseDid() {
    NetworkEvent event =
        read(
            schema("NetworkEvent", "{'name':'expected_version','type':'long'},", DECIMAL),
            event("'expected_version':7,", "'17'"),
            RulesVersion.V1);
    assertThat(event).isEqualTo(NetworkEvent.of("n", Change.upsert("a").withProfit("17")));
  }

  private static String schema(String name, String fields, String profit) {
    return "{'type':'record','name':'"
        + name
        + "','fields':[{'name':'networkId','type':'string'},"
        + fields
        + "{'name':'changes','type':{'type':'array','items':{'type':'record','name':'Change','fields':[{'name':'op','type':{'type':'enum','name':'Op','symbols':['UPSERT']}},{'name':'nodeId','type':'string'},{'name':'profit','type':"
        + profit
        + "}]}}}]}";
  }

  private static String event(String values, String profit) {
    return "{'networkId':'n',"
        + values
        + "'changes':[{'op':'UPSERT','nodeId':'a','profit':"
        + profit
        + "}]}";
  }

  private static void assertRefused(String schema, String value, Reason reason, String words) {
    assertThatThrownBy(() -> read(schema, value, RulesVersion.V2))
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.reason()).isEqualTo(reason));
  }

  private static NetworkEvent read(String schema, String value, RulesVersion rules) {
    Schema writer = new Schema.Parser().parse(schema.replace('\'', '"'));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      new GenericDatumWriter<>(writer)
          .write(
              new GenericDatumReader<>(writer)
                  .read(null, DecoderFactory.get().jsonDecoder(writer, value.replace('\'', '"'))),
              EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return WriterSchema.of(EventCodec.INSTANCE, writer, true).read(out.toByteArray(), 0, rules);
  }
}
