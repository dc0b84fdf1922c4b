package dev.coppice.files.table;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Streams XML. It reads no DTD, so a file can neither name other files nor expand without end. */
public final class Xml {
  private Xml() {}

  /**
   * An editor that saves as UTF-16 leaves the declaration as it was, so the byte-order mark wins.
   */
  public static XMLStreamReader reader(InputFile file) throws XMLStreamException {
    InputStream in = new ByteArrayInputStream(file.bytes());
    return file.startsWith(0xff, 0xfe) || file.startsWith(0xfe, 0xff)
        ? factory().createXMLStreamReader(new InputStreamReader(in, StandardCharsets.UTF_16))
        : reader(in);
  }

  static XMLStreamReader reader(InputStream in) throws XMLStreamException {
    return factory().createXMLStreamReader(in);
  }

  private static XMLInputFactory factory() {
    // Unlike the JDK's parser, Aalto prints nothing on a bad byte.
    XMLInputFactory factory = new com.fasterxml.aalto.stax.InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(org.codehaus.stax2.XMLInputFactory2.P_LAZY_PARSING, false);
    return factory;
  }

  /** Moves to the next element with this name at any depth, or returns false at the end. */
  public static boolean next(XMLStreamReader xml, String name) throws XMLStreamException {
    while (xml.hasNext()) {
      if (xml.next() == XMLStreamConstants.START_ELEMENT && xml.getLocalName().equals(name)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Moves to the next child of the element that is open, or returns false at its end. Each child
   * must be read to its own end.
   */
  public static boolean nextChild(XMLStreamReader xml) throws XMLStreamException {
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_ELEMENT) {
        return event == XMLStreamConstants.START_ELEMENT;
      }
    }
    throw new XMLStreamException("cut short");
  }

  /** Reads the open element to its end, and gives all text within it. */
  public static String text(XMLStreamReader xml) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int depth = 1; depth > 0; ) {
      switch (xml.next()) {
        case XMLStreamConstants.START_ELEMENT -> depth++;
        case XMLStreamConstants.END_ELEMENT -> depth--;
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(xml.getText());
        default -> {}
      }
    }
    return text.toString();
  }

  /** Reads the open element to its end. */
  public static void skip(XMLStreamReader xml) throws XMLStreamException {
    for (int depth = 1; depth > 0; ) {
      depth += nextChild(xml) ? 1 : -1;
    }
  }

  /** The attribute with this name in any namespace, or empty. */
  public static String attribute(XMLStreamReader xml, String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return xml.getAttributeValue(i);
      }
    }
    return "";
  }

  /** Where a file is malformed. */
  public static Place place(String source, Exception fault) {
    return new Place(
        source,
        fault instanceof XMLStreamException bad && bad.getLocation() != null
            ? Math.max(0, bad.getLocation().getLineNumber())
            : 0);
  }
}
