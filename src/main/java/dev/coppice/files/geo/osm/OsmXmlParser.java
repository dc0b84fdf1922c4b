package dev.coppice.files.geo.osm;

import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.files.table.Xml;
import dev.coppice.network.model.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Parses OpenStreetMap's XML, as its site, Overpass and editors write it. */
final class OsmXmlParser {
  private final XMLStreamReader xml;
  private final OsmElements elements = new OsmElements();

  private OsmXmlParser(XMLStreamReader xml) {
    this.xml = xml;
  }

  static OsmElements parse(InputFile file) throws UnreadableFile {
    try {
      OsmXmlParser parser = new OsmXmlParser(Xml.reader(file));
      Xml.nextChild(parser.xml);
      while (Xml.nextChild(parser.xml)) {
        parser.child(file.place());
      }
      return parser.elements;
    } catch (XMLStreamException | IllegalArgumentException e) {
      throw new UnreadableFile(
          Xml.place(file.name(), e),
          "this OpenStreetMap file is cut short or malformed. Download it again.");
    }
  }

  private void child(Place file) throws XMLStreamException, UnreadableFile {
    String name = xml.getLocalName();
    boolean isDeleted =
        Xml.attribute(xml, "action").equals("delete")
            || Xml.attribute(xml, "visible").equals("false");
    if (name.equals("remark")) {
      // Overpass ends an answer that it gave up on as if it were whole.
      String remark = Xml.text(xml).strip();
      if (remark.contains("error")) {
        throw new UnreadableFile(
            file,
            "this download is incomplete, and ends in "
                + Text.quote(remark)
                + ". Download a smaller area.");
      }
    } else if (!isDeleted
        && (name.equals("node") || name.equals("way") || name.equals("relation"))) {
      element(name.charAt(0));
    } else {
      Xml.skip(xml);
    }
  }

  private void element(char type) throws XMLStreamException {
    long id = Long.parseLong(Xml.attribute(xml, "id"));
    addPosition(id);
    Map<String, String> tags = new HashMap<>(0);
    LongStream.Builder members = LongStream.builder();
    while (Xml.nextChild(xml)) {
      String name = xml.getLocalName();
      if (name.equals("tag")) {
        tags.put(Xml.attribute(xml, "k"), Xml.attribute(xml, "v"));
      } else if (name.equals("nd")
          || (name.equals("member") && Xml.attribute(xml, "type").equals("way"))) {
        long member = Long.parseLong(Xml.attribute(xml, "ref"));
        members.add(member);
        addPosition(member);
      }
      Xml.skip(xml);
    }
    if (type != 'n' || !tags.isEmpty()) {
      elements.add(new OsmElements.Element(type, id, tags, members.build().toArray()));
    }
  }

  /** Overpass may put a node's position into the way that refers to it. */
  private void addPosition(long node) {
    String latitude = Xml.attribute(xml, "lat");
    if (!latitude.isEmpty()) {
      elements.nodes.add(
          node, Double.parseDouble(Xml.attribute(xml, "lon")), Double.parseDouble(latitude));
    }
  }
}
