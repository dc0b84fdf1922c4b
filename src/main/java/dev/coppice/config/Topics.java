package dev.coppice.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.model.Text;
import java.util.List;
import org.apache.kafka.common.utils.Utils;

/** The names of one deployment's topics, and how records are placed in them. */
public record Topics(String prefix) {
  /** On a tombstone in plans: the version at which the node left, in decimal. */
  public static final String VERSION_HEADER = "coppice.version";

  /** On each part of an event: text that tells this upload from another of the same event id. */
  public static final String UPLOAD_HEADER = "coppice.upload";

  public Topics {
    if (!prefix.matches("[A-Za-z0-9._-]{1,200}")) {
      throw new SetupException(
          "The topic prefix "
              + Text.quote(prefix)
              + " cannot start a topic name. Use up to 200 letters, digits, '.', '_' and '-'.");
    }
  }

  public String events() {
    return prefix + ".events";
  }

  public String recommendations() {
    return prefix + ".recommendations";
  }

  public String plans() {
    return prefix + ".plans";
  }

  public String rejections() {
    return prefix + ".rejections";
  }

  /** For each event record without an outcome of its own, the rules that it was read by. */
  public String receipts() {
    return prefix + ".receipts";
  }

  /** Snapshots of networks, and their indexes, in chunks. Derived, like {@link #index}. */
  public String snapshots() {
    return prefix + ".snapshots";
  }

  /** One small record for each index in {@link #snapshots}. */
  public String index() {
    return prefix + ".index";
  }

  /** What the first start fixed, and then the limits that each later start announced. */
  public String layout() {
    return prefix + ".layout";
  }

  /** The four public topics, which are partitioned alike. */
  public List<String> partitioned() {
    return List.of(events(), recommendations(), plans(), rejections());
  }

  /** A network's partition in every topic: that of the Java producer's default partitioner. */
  public static int home(byte[] networkId, int partitions) {
    return Utils.toPositive(Utils.murmur2(networkId)) % partitions;
  }

  public static int home(String networkId, int partitions) {
    return home(networkId.getBytes(UTF_8), partitions);
  }

  public static String planKey(String networkId, String nodeId) {
    return networkId + '/' + nodeId;
  }
}
