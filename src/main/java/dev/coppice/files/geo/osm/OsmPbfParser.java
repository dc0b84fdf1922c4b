package dev.coppice.files.geo.osm;

import com.google.protobuf.ByteString;
import crosby.binary.Fileformat;
import crosby.binary.Osmformat;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.model.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/**
 * Parses OpenStreetMap's PBF with the classes of osmpbf. The blocks are unpacked here, as the
 * library's own stream trusts their sizes and takes a file that is cut short for a whole one.
 */
final class OsmPbfParser {
  /** The format's own limit. */
  private static final int MAX_BLOCK_BYTES = 32 << 20;

  private static final Set<String> KNOWN_FEATURES = Set.of("OsmSchema-V0.6", "DenseNodes");

  private final Osmformat.PrimitiveBlock block;
  private final List<String> strings;
  private final OsmElements elements;

  private OsmPbfParser(Osmformat.PrimitiveBlock block, OsmElements elements) {
    this.block = block;
    this.strings =
        block.getStringtable().getSList().stream().map(ByteString::toStringUtf8).toList();
    this.elements = elements;
  }

  static OsmElements parse(InputFile file) throws UnreadableFile {
    OsmElements elements = new OsmElements();
    ByteBuffer bytes = ByteBuffer.wrap(file.bytes());
    long unpacked = 0;
    try {
      while (bytes.hasRemaining()) {
        Fileformat.BlobHeader header = Fileformat.BlobHeader.parseFrom(take(bytes, bytes.getInt()));
        byte[] content =
            unpack(Fileformat.Blob.parseFrom(take(bytes, header.getDatasize())), file.place());
        unpacked += content.length;
        if (unpacked > InputFiles.MOST_BYTES) {
          throw InputFiles.unpacksTooLarge(file.place(), unpacked);
        }
        if (header.getType().equals("OSMData")) {
          new OsmPbfParser(Osmformat.PrimitiveBlock.parseFrom(content), elements).groups();
        } else if (header.getType().equals("OSMHeader")) {
          checkFeatures(Osmformat.HeaderBlock.parseFrom(content), file.place());
        } else {
          throw new IOException("a block of an unknown type");
        }
      }
    } catch (IOException
        | BufferUnderflowException
        | IndexOutOfBoundsException
        | IllegalArgumentException e) {
      throw new UnreadableFile(
          file.place(), "this OpenStreetMap file is cut short or damaged. Download it again.");
    }
    return elements;
  }

  private static ByteBuffer take(ByteBuffer bytes, int length) {
    ByteBuffer part = bytes.slice(bytes.position(), length);
    bytes.position(bytes.position() + length);
    return part;
  }

  private static byte[] unpack(Fileformat.Blob blob, Place file)
      throws IOException, UnreadableFile {
    if (blob.hasRaw()) {
      return blob.getRaw().toByteArray();
    }
    if (!blob.hasZlibData()) {
      throw new UnreadableFile(
          file, "its blocks are damaged, or not packed with zlib. Write it anew with osmium cat.");
    }
    try (InputStream in = new InflaterInputStream(blob.getZlibData().newInput())) {
      byte[] content = in.readNBytes(MAX_BLOCK_BYTES + 1);
      if (content.length > MAX_BLOCK_BYTES) {
        throw new IOException("a block is too large");
      }
      return content;
    }
  }

  private static void checkFeatures(Osmformat.HeaderBlock header, Place file)
      throws UnreadableFile {
    for (String feature : header.getRequiredFeaturesList()) {
      if (!KNOWN_FEATURES.contains(feature)) {
        throw new UnreadableFile(
            file,
            "it has "
                + Text.quote(feature)
                + ", which is not read. Download a plain extract, without history.");
      }
    }
  }

  private void groups() {
    for (Osmformat.PrimitiveGroup group : block.getPrimitivegroupList()) {
      for (Osmformat.Node node : group.getNodesList()) {
        addPosition(node.getId(), node.getLon(), node.getLat());
        elements.add(
            new OsmElements.Element(
                'n', node.getId(), tags(node.getKeysList(), node.getValsList()), new long[0]));
      }
      denseNodes(group.getDense());
      group.getWaysList().forEach(this::way);
      group.getRelationsList().forEach(this::relation);
    }
  }

  /** Each number is a difference from the one before, and a 0 ends each node's tags. */
  private void denseNodes(Osmformat.DenseNodes dense) {
    long id = 0;
    long longitude = 0;
    long latitude = 0;
    for (int i = 0, at = 0; i < dense.getIdCount(); i++, at++) {
      id += dense.getId(i);
      longitude += dense.getLon(i);
      latitude += dense.getLat(i);
      addPosition(id, longitude, latitude);
      Map<String, String> tags = new HashMap<>(0);
      for (; at < dense.getKeysValsCount() && dense.getKeysVals(at) != 0; at += 2) {
        tags.put(strings.get(dense.getKeysVals(at)), strings.get(dense.getKeysVals(at + 1)));
      }
      if (!tags.isEmpty()) {
        elements.add(new OsmElements.Element('n', id, tags, new long[0]));
      }
    }
  }

  private void way(Osmformat.Way way) {
    long[] nodes = sums(way.getRefsList());
    long[] longitudes = sums(way.getLonList());
    long[] latitudes = sums(way.getLatList());
    for (int i = 0; i < latitudes.length; i++) {
      addPosition(nodes[i], longitudes[i], latitudes[i]);
    }
    elements.add(
        new OsmElements.Element(
            'w', way.getId(), tags(way.getKeysList(), way.getValsList()), nodes));
  }

  private void relation(Osmformat.Relation relation) {
    long[] members = sums(relation.getMemidsList());
    long[] ways =
        IntStream.range(0, members.length)
            .filter(i -> relation.getTypes(i) == Osmformat.Relation.MemberType.WAY)
            .mapToLong(i -> members[i])
            .toArray();
    elements.add(
        new OsmElements.Element(
            'r', relation.getId(), tags(relation.getKeysList(), relation.getValsList()), ways));
  }

  private void addPosition(long id, long longitude, long latitude) {
    elements.nodes.add(
        id,
        1e-9 * (double) (block.getLonOffset() + block.getGranularity() * longitude),
        1e-9 * (double) (block.getLatOffset() + block.getGranularity() * latitude));
  }

  private Map<String, String> tags(List<Integer> keys, List<Integer> values) {
    Map<String, String> tags = new HashMap<>(0);
    for (int i = 0; i < keys.size(); i++) {
      tags.put(strings.get(keys.get(i)), strings.get(values.get(i)));
    }
    return tags;
  }

  private static long[] sums(List<Long> differences) {
    long[] sums = new long[differences.size()];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = differences.get(i) + (i == 0 ? 0 : sums[i - 1]);
    }
    return sums;
  }
}
