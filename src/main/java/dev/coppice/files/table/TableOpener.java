package dev.coppice.files.table;

import java.util.List;

/** Opens a file by what is in it, whatever its name ends with. */
public final class TableOpener {
  private TableOpener() {}

  public static List<Table> open(InputFile file, TableRequest request, Diagnostics report)
      throws UnreadableFile {
    try {
      return tables(file, request, report);
    } catch (OutOfMemoryError e) {
      throw InputFiles.exhaustsHeap(file.place());
    }
  }

  private static List<Table> tables(InputFile file, TableRequest request, Diagnostics report)
      throws UnreadableFile {
    OtherFormats.refuse(file.name(), file.bytes());
    if (file.isZip()) {
      return new Workbook(file, request).tables();
    }
    if (file.startsWith(0xd0, 0xcf, 0x11, 0xe0)) {
      throw new UnreadableFile(
          file.place(),
          "this is an old .xls workbook, or has a password. Save it as plain .xlsx, .ods or CSV.");
    }
    String text =
        TextDecoder.decode(file.bytes(), request.dialect().encoding(), file.place(), report);
    return List.of(new DelimitedText(file.name(), text).table(request));
  }
}
