package dev.coppice.snapshot;

import dev.coppice.config.SetupException;
import dev.coppice.network.Network;
import dev.coppice.network.Objective;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import dev.coppice.wire.avro.NodeCodec;
import dev.coppice.wire.avro.RecommendationCodec;
import dev.coppice.wire.avro.RecommendationParts;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A network at one version, with the recommendation that was published for it. The layout is in
 * docs/formats.md.
 */
public record Snapshot(Recommendation recommendation, Network network) {
  private static final int FORMAT = 1;

  /** SHA-256 over all of a network's state, which the history hash is not. */
  public static String treeHash(Network network) {
    return BlobRef.digest(encodeTree(network));
  }

  /** The same bytes for the same state, whatever events led to it. */
  public static byte[] encodeTree(Network network) {
    AvroOutput out = new AvroOutput();
    NetworkHead head = network.head();
    out.text(head.networkId());
    out.number(head.version());
    out.optionalText(head.objective().rate());
    out.text(head.historyHash());
    out.list(
        network.sequences().entrySet(),
        sequence -> {
          out.text(sequence.getKey());
          out.number(sequence.getValue());
        });
    out.number(network.size());
    network.nodeIterator().forEachRemaining(node -> NodeCodec.write(node, out));
    return out.toArray();
  }

  /** {@code tree} is from {@link #encodeTree}. */
  public static byte[] encode(Recommendation recommendation, byte[] tree) {
    AvroOutput out = new AvroOutput();
    out.number(FORMAT);
    out.list(
        RecommendationParts.split(recommendation),
        part -> out.bytes(RecommendationCodec.INSTANCE.encode(part, 2)));
    out.raw(tree);
    return out.toArray();
  }

  /** Solves the tree, and throws {@link Damaged} unless that gives the recommendation's figures. */
  static Snapshot decode(byte[] bytes) {
    Snapshot snapshot =
        Damaged.guard(
            () -> {
              AvroInput in = new AvroInput(bytes, 0);
              SetupException.checkFormat("A snapshot", in.readInt(), FORMAT);
              RecommendationParts parts = new RecommendationParts();
              Recommendation whole = null;
              for (byte[] part : in.longList(AvroInput::bytes)) {
                whole = parts.add(RecommendationCodec.INSTANCE.decode(part, 0, 2));
              }
              if (whole == null) {
                throw new Damaged("it has no recommendation");
              }
              return new Snapshot(whole, decodeTree(in));
            });
    if (!snapshot.network.agreesWith(snapshot.recommendation)) {
      throw new Damaged("its tree does not give its recommendation");
    }
    return snapshot;
  }

  private static Network decodeTree(AvroInput in) {
    String networkId = in.readString();
    long version = in.readLong();
    String rate = in.optionalText();
    NetworkHead head =
        new NetworkHead(
            networkId,
            version,
            rate == null ? Objective.MAX_RATIO : Objective.hurdle(rate),
            in.readString());
    Map<String, Long> sequences = new HashMap<>();
    in.longList(item -> Map.entry(item.readString(), item.readLong()))
        .forEach(entry -> sequences.put(entry.getKey(), entry.getValue()));
    Network network =
        Network.restore(
            head,
            IntStream.range(0, in.readInt()).mapToObj(i -> NodeCodec.read(in)).iterator(),
            sequences);
    in.expectEnd();
    return network;
  }
}
