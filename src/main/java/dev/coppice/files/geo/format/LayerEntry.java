package dev.coppice.files.geo.format;

import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.model.Text;

/**
 * A layer in a file that may have several, before it is read.
 *
 * @param dimension 0 for points, 1 for lines, 2 for polygons, or -1 if the file does not say
 */
public record LayerEntry(String name, int dimension, Reader reader) {
  /** Reads the layer. */
  public interface Reader {
    Layer read() throws UnreadableFile;
  }

  public static String source(String file, String layer) {
    return file + ", layer " + Text.quote(layer);
  }
}
