package dev.coppice.wire.serde;

import dev.coppice.json.EventJson;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.RulesVersion;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The events topic, whose values are Avro or plain JSON. */
record EventSerde(TopicSerde<NetworkEvent> avro) implements TopicSerde<NetworkEvent> {
  @Override
  public void prepare() {
    avro.prepare();
  }

  @Override
  public byte[] write(NetworkEvent event, Headers headers) {
    return avro.write(event, headers);
  }

  @Override
  public NetworkEvent read(byte[] bytes, Headers headers, RulesVersion rules) {
    return rules.readsOtherWriters()
            && SchemaId.inHeader(headers) == null
            && EventJson.isJson(bytes)
        ? EventJson.ofRecord(bytes)
        : avro.read(bytes, headers, rules);
  }

  @Override
  public @Nullable Object unknownSchema(byte[] bytes, Headers headers) {
    return avro.unknownSchema(bytes, headers);
  }
}
