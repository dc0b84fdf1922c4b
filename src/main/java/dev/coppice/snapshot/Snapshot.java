package dev.coppice.snapshot;

import dev.coppice.config.SetupException;
import dev.coppice.network.Network;
import dev.coppice.network.Objective;
import dev.coppice.network.Recommendation;
import dev.coppice.network.edit.HistoryHash;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.NumberedNode;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import dev.coppice.wire.avro.NodeCodec;
import dev.coppice.wire.avro.RecommendationCodec;
import dev.coppice.wire.avro.RecommendationParts;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A network at one version, with the recommendation that was published for it. The layout is in
 * docs/formats.md.
 */
public record Snapshot(Recommendation recommendation, Network network) {
  private static final int FORMAT = 1;
  private static final int PIECE_BYTES = 1 << 16;

  /** SHA-256 over all of a network's state, which the history hash is not. */
  public static String treeHash(Network network) {
    MessageDigest digest = HistoryHash.sha256();
    writeTree(network, new AvroOutput(), digest::update);
    return HistoryHash.hex(digest.digest());
  }

  Compression.Packed pack() {
    AvroOutput out = new AvroOutput();
    out.number(FORMAT);
    out.list(
        RecommendationParts.split(recommendation),
        part -> out.bytes(RecommendationCodec.INSTANCE.encode(part, 2)));
    return Compression.deflate(pieces -> writeTree(network, out, pieces));
  }

  /** The same bytes for the same state, whatever events led to it. */
  private static void writeTree(Network network, AvroOutput out, Consumer<byte[]> pieces) {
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
    for (Iterator<Node> nodes = network.nodeIterator(); nodes.hasNext(); ) {
      NodeCodec.write(nodes.next(), out);
      if (out.size() >= PIECE_BYTES) {
        pieces.accept(out.toArray());
        out.clear();
      }
    }
    pieces.accept(out.toArray());
  }

  /**
   * Solves the tree, and throws {@link Damaged} unless that gives the recommendation's figures.
   *
   * @param size told the count of nodes before they are built, and may throw
   */
  static Snapshot decode(byte[] bytes, IntConsumer size) {
    Snapshot snapshot =
        Damaged.guard(
            () -> {
              AvroInput in = new AvroInput(bytes, 0);
              SetupException.checkFormat("A snapshot", in.readInt(), FORMAT);
              Recommendation whole =
                  RecommendationParts.join(
                      in.longList(part -> RecommendationCodec.INSTANCE.decode(part.bytes(), 0, 2)));
              size.accept(whole.networkSize());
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
            head, sequences, loader -> decodeNodes(in).forEachRemaining(loader::takeNumbered));
    in.expectEnd();
    return network;
  }

  /** They are breadth first, so each parent is the last one or a node that came after it. */
  private static Iterator<NumberedNode> decodeNodes(AvroInput in) {
    Queue<String> possibleParents = new ArrayDeque<>();
    return IntStream.range(0, in.readInt())
        .mapToObj(
            number -> {
              Node node = NodeCodec.read(in);
              while (number > 0 && !possibleParents.element().equals(node.parentId())) {
                possibleParents.remove();
              }
              int parent = node.parentId() == null ? -1 : number - possibleParents.size();
              possibleParents.add(node.id());
              return new NumberedNode(node, parent);
            })
        .iterator();
  }
}
