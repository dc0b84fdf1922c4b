package dev.coppice.history.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.history.PartitionOffsets;
import dev.coppice.json.Json;
import dev.coppice.ledger.LedgerState;
import dev.coppice.snapshot.Compression;
import dev.coppice.snapshot.Damaged;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a later audit needs to go on from a passed one. It is part of the checkpoint, so that a
 * resumed audit rests on nothing in the cluster.
 *
 * @param only the one network that was audited, or null for all
 * @param treeHashes by network, over all of its state at the checkpoint's version
 */
public record ResumePoint(
    int format,
    String topicPrefix,
    @Nullable String only,
    List<Partition> partitions,
    Map<String, String> treeHashes) {
  static final int FORMAT = 1;

  private static final int MOST_BYTES = 256 << 20;

  /**
   * Where one partition's audit ended.
   *
   * @param ledger null if the audit began in the middle of the history, and never knew it
   * @param plans the first offset of the plans topic that was not checked
   * @param copies no event from {@code offsets} on was passed on to an earlier offset of this
   *     partition
   * @param lastCopied for each other partition, the last of its offsets that has a copy here
   * @param skipped networks whose state is not known
   * @param index the first offset of the index topic that was not checked; null in a checkpoint of
   *     0.2.0
   * @param incomplete whether networks may exist that the audit never heard of
   */
  public record Partition(
      PartitionOffsets offsets,
      @Nullable LedgerState ledger,
      long plans,
      long copies,
      Map<Integer, Long> lastCopied,
      Set<String> skipped,
      @Nullable Long index,
      boolean incomplete) {}

  /** One word of text. */
  public String encode() {
    return Base64.getEncoder()
        .encodeToString(Compression.deflate(Json.line(this).getBytes(UTF_8)).bytes());
  }

  /** Null if the text is not from {@link #encode}. */
  public static @Nullable ResumePoint decode(String text) {
    try {
      ResumePoint point =
          Json.MAPPER.readValue(
              Compression.inflate(Base64.getDecoder().decode(text), MOST_BYTES), ResumePoint.class);
      return point.format == FORMAT ? point : null;
    } catch (IOException | IllegalArgumentException | Damaged e) {
      return null;
    }
  }
}
