package dev.coppice.files.table;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** Opens a file by what is in it, whatever its name ends with. */
public final class TableOpener {
  private static final long MOST_BYTES = 1L << 30;

  private TableOpener() {}

  public static List<Table> open(
      Path file, boolean nodeTable, ReadOptions options, Diagnostics report) throws UnreadableFile {
    Place place = Place.of(file.toString());
    byte[] bytes = bytes(file, place);
    if (TextDecoder.startsWith(bytes, 'P', 'K', 3, 4)) {
      return new Workbook(place.source(), bytes, options).tables(nodeTable);
    }
    if (TextDecoder.startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
      throw new UnreadableFile(
          place, "this is an old .xls workbook, or has a password. Save it as plain .xlsx or CSV.");
    }
    if (TextDecoder.startsWith(bytes, 0x1f, 0x8b)) {
      throw new UnreadableFile(place, "this is compressed with gzip. Unpack it first.");
    }
    String text = TextDecoder.decode(bytes, options.dialect().encoding(), place, report);
    return List.of(new DelimitedText(place.source(), text).table(nodeTable, options));
  }

  /** Read whole and once, which lets a pipe stand in for a file. */
  private static byte[] bytes(Path file, Place place) throws UnreadableFile {
    try {
      if (Files.isDirectory(file)) {
        throw new UnreadableFile(place, "this is a folder. Name the files in it.");
      }
      if (Files.size(file) > MOST_BYTES) {
        throw new UnreadableFile(place, "this is over 1 GiB. Drop unused columns, or split it.");
      }
      return Files.readAllBytes(file);
    } catch (NoSuchFileException e) {
      throw new UnreadableFile(place, "there is no such file. Check the name and the folder.");
    } catch (AccessDeniedException e) {
      throw new UnreadableFile(place, "permission to read it was denied. Check its permissions.");
    } catch (IOException e) {
      throw new UnreadableFile(
          place, "it cannot be read (" + e.getMessage() + "). Close it in other programs.");
    }
  }
}
