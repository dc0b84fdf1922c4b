package dev.coppice.files.source;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.TableOpener;
import dev.coppice.files.table.TableRequest;
import dev.coppice.files.table.UnreadableFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Opens the inputs of one reading, so that later steps need not tell rows in memory from files. */
public final class Inputs {
  private final InputFiles files;
  private final Diagnostics report;

  /** The rows that each empty stand-in for a file has. */
  private final IdentityHashMap<InputFile, MemoryTable> inMemory = new IdentityHashMap<>();

  public Inputs(InputFiles files, Diagnostics report) {
    this.files = files;
    this.report = report;
  }

  /** For the files beside a file, and the list of what was read. */
  public InputFiles files() {
    return files;
  }

  /** The content of those that can be read. The others are reported. */
  public List<InputFile> read(List<Input> inputs) {
    List<InputFile> read = new ArrayList<>();
    Set<Path> seen = new HashSet<>();
    for (Input input : inputs) {
      try {
        if (input instanceof MemoryTable table) {
          InputFile standIn = new InputFile(table.name(), new byte[0], null);
          inMemory.put(standIn, table);
          read.add(standIn);
        } else if (input instanceof Input.File file
            && seen.add(file.path().toAbsolutePath().normalize())) {
          read.add(files.read(file.path()));
        } else {
          report.problem(Place.of(input.name()), "this file is given twice. Give it once.");
        }
      } catch (UnreadableFile e) {
        e.addTo(report);
      }
    }
    return read;
  }

  /** The tables in something that {@link #read} gave. */
  public List<Table> tables(InputFile file, TableRequest request) throws UnreadableFile {
    MemoryTable rows = inMemory.get(file);
    return rows == null ? TableOpener.open(file, request, report) : List.of(rows.open(request));
  }
}
