package dev.coppice.files.map;

import com.google.protobuf.ByteString;
import crosby.binary.Fileformat;
import crosby.binary.Osmformat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;

/** One small made-up place on the equator, in the formats that GDAL does not write. */
public final class SampleMaps {
  /**
   * A lane with a bridge and a motorway beside it, a path that leads nowhere, and four buildings.
   */
  public static final String OSM =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <!-- made up -->
      <osm version="0.6">
       <node id="2" lat="0" lon="0.002"/> <node id="1" lat="0" lon="0"/>
       <node id="3" lat="0.0003" lon="0"/> <node id="4" lat="0.0003" lon="0.002"/>
       <node id="5" lat="0.0002" lon="0.001"><tag k="building" v="house"/><tag k="name" v="Lodge"/></node>
       <node id="6" lat="-0.0001" lon="0.001"><tag k="building" v="garage"/></node>
       <node id="7" lat="-0.0001" lon="0.0004"/> <node id="8" lat="-0.0001" lon="0.0006"/>
       <node id="9" lat="-0.0003" lon="0.0006"/> <node id="10" lat="-0.0003" lon="0.0004"/>
       <node id="11" lat="-0.00002" lon="0"/> <node id="12" lat="-0.0002" lon="0"/>
       <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="99"/><tag k="highway" v="residential"/><tag k="name" v="Lane"/><tag k="lit" v="yes"/></way>
       <way id="2"><nd ref="1"/><nd ref="3"/><nd ref="4"/><tag k="highway" v="primary"/><tag k="bridge" v="yes"/></way>
       <way id="3"><nd ref="2"/><nd ref="4"/><tag k="highway" v="motorway"/></way>
       <way id="4"><nd ref="11"/><nd ref="12"/><tag k="highway" v="path"/></way>
       <way id="5"><nd ref="7"/><nd ref="8"/><nd ref="9"/></way>
       <way id="6"><nd ref="7"/><nd ref="10"/><nd ref="9"/></way>
       <way id="7" action="delete"><nd ref="7"/><nd ref="8"/><nd ref="9"/><nd ref="7"/><tag k="building" v="yes"/></way>
       <relation id="1"><member type="way" ref="5" role="outer"/><member type="way" ref="6" role="outer"/>
        <tag k="type" v="multipolygon"/><tag k="building" v="apartments"/><tag k="building:flats" v="8"/>
        <tag k="addr:street" v="Lane"/><tag k="addr:housenumber" v="2"/></relation>
      </osm>
      """;

  public static final String KML =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Survey</name>
       <Schema name="s"><SimpleField name="homes" type="double"/></Schema>
       <Folder><name>Ducts</name>
        <Placemark id="d1"><name>Lane</name><Style><LineStyle><width>2</width></LineStyle></Style>
         <MultiGeometry><LineString><coordinates>0,0,0 0.001, 0, 0</coordinates></LineString>
          <LineString><coordinates>0.001,0,9 0.002,0,9</coordinates></LineString></MultiGeometry></Placemark></Folder>
       <Folder><name>Homes</name>
        <Placemark id="a"><ExtendedData><Data name="homes"><value>3</value></Data></ExtendedData>
         <Point><coordinates>0.0015,0.0002</coordinates></Point></Placemark>
        <Placemark id="b"><ExtendedData><SchemaData><SimpleData name="homes">1.250</SimpleData></SchemaData></ExtendedData>
         <Polygon><outerBoundaryIs><LinearRing><coordinates>0.0004,-0.0001 0.0006,-0.0001 0.0006,-0.0003 0.0004,-0.0003
          </coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></Folder>
       <Folder><name>POP</name><Placemark><name>pop</name><Point><coordinates>0,0</coordinates></Point></Placemark></Folder>
      </Document></kml>
      """;

  private SampleMaps() {}

  /** The lane and the lodge. */
  public static byte[] pbf(boolean packed) {
    Osmformat.StringTable.Builder strings = Osmformat.StringTable.newBuilder();
    Stream.of("", "highway", "residential", "building", "house")
        .map(ByteString::copyFromUtf8)
        .forEach(strings::addS);
    Osmformat.DenseNodes.Builder nodes =
        Osmformat.DenseNodes.newBuilder()
            .addAllId(List.of(1L, 1L, 3L))
            .addAllLon(List.of(0L, 20_000L, -10_000L))
            .addAllLat(List.of(0L, 0L, 2000L))
            .addAllKeysVals(List.of(0, 0, 3, 4, 0));
    Osmformat.Way.Builder way =
        Osmformat.Way.newBuilder().setId(1).addKeys(1).addVals(2).addAllRefs(List.of(1L, 1L));
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    block(
        file,
        "OSMHeader",
        Osmformat.HeaderBlock.newBuilder().addRequiredFeatures("DenseNodes").build().toByteArray(),
        packed);
    block(
        file,
        "OSMData",
        Osmformat.PrimitiveBlock.newBuilder()
            .setStringtable(strings)
            .addPrimitivegroup(Osmformat.PrimitiveGroup.newBuilder().setDense(nodes))
            .addPrimitivegroup(Osmformat.PrimitiveGroup.newBuilder().addWays(way))
            .build()
            .toByteArray(),
        packed);
    return file.toByteArray();
  }

  private static void block(
      ByteArrayOutputStream file, String type, byte[] content, boolean packed) {
    ByteString.Output zlib = ByteString.newOutput();
    try (OutputStream out = new DeflaterOutputStream(zlib)) {
      out.write(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Fileformat.Blob.Builder blob = Fileformat.Blob.newBuilder().setRawSize(content.length);
    byte[] body =
        (packed ? blob.setZlibData(zlib.toByteString()) : blob.setRaw(ByteString.copyFrom(content)))
            .build()
            .toByteArray();
    byte[] header =
        Fileformat.BlobHeader.newBuilder()
            .setType(type)
            .setDatasize(body.length)
            .build()
            .toByteArray();
    file.writeBytes(
        ByteBuffer.allocate(4 + header.length + body.length)
            .putInt(header.length)
            .put(header)
            .put(body)
            .array());
  }
}
