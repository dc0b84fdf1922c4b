package dev.coppice.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.SetupException;
import dev.coppice.config.Topics;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.edit.HistoryHash;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import dev.coppice.wire.avro.EventCodec;
import dev.coppice.wire.kafka.HeaderText;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.stream.LongStream;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a staged part beyond its {@link StoredPart}. The layout is in docs/formats.md.
 *
 * @param content a fingerprint of all that the part says
 * @param upload a fingerprint of what sets its upload apart from others of the same name, or 0
 */
record PartNote(
    RulesVersion rules,
    long content,
    long upload,
    @Nullable String producer,
    @Nullable Long sequence) {
  /** For a part that the first rules staged. */
  static final PartNote NONE = new PartNote(RulesVersion.V1, 0, 0, null, null);

  static final String PREFIX = "part/";

  private static final int FORMAT = 1;

  static PartNote of(NetworkEvent part, Headers headers, RulesVersion rules) {
    if (!rules.detectsRepeatedParts()) {
      return NONE;
    }
    String mark = HeaderText.of(headers, Topics.UPLOAD_HEADER);
    long upload =
        mark.isEmpty() && part.sequence() == null
            ? 0
            : fingerprint((mark + '/' + part.producer() + '/' + part.sequence()).getBytes(UTF_8));
    return new PartNote(
        rules,
        fingerprint(EventCodec.INSTANCE.encode(part, 1)) ^ upload,
        upload,
        part.producer(),
        part.sequence());
  }

  static String key(long offset) {
    return PREFIX + offset;
  }

  byte[] encode() {
    AvroOutput out = new AvroOutput();
    LongStream.of(FORMAT, rules.number(), content, upload).forEach(out::number);
    out.optionalText(producer);
    out.optionalNumber(sequence);
    return out.toArray();
  }

  static PartNote decode(byte[] bytes) {
    AvroInput in = new AvroInput(bytes, 0);
    SetupException.checkFormat("The note on a staged part", in.readInt(), FORMAT);
    return new PartNote(
        Objects.requireNonNull(RulesVersion.of(in.readInt()), "a later release staged a part"),
        in.readLong(),
        in.readLong(),
        in.optionalText(),
        in.optionalLong());
  }

  private static long fingerprint(byte[] bytes) {
    return ByteBuffer.wrap(HistoryHash.sha256().digest(bytes)).getLong();
  }
}
