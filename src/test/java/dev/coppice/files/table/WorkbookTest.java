package dev.coppice.files.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.FileReading;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class WorkbookTest {
  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private String book(Consumer<org.dhatim.fastexcel.Workbook> content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var book = new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
      content.accept(book);
    }
    return files.save("a.xlsx", bytes.toByteArray());
  }

  private static Worksheet fill(Worksheet sheet, int row, Object... cells) {
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] instanceof Number number) {
        sheet.value(row, i, number);
      } else {
        sheet.value(row, i, (String) cells[i]);
      }
    }
    return sheet;
  }

  @Test
  void typedCellsAreReadAsTheyShow() throws IOException {
    String file =
        book(
            book -> {
              fill(book.newWorksheet("About"), 0, "Survey");
              Worksheet sheet =
                  fill(book.newWorksheet("Tree"), 2, "id", "parent", "profit", "cost");
              fill(sheet, 3, 7.0, "", 1.234, 5);
              fill(sheet, 5, 7, 7, "2,5", 1, "", "a remark");
              sheet.style(5, 0).format("000").set();
              sheet.style(5, 3).format("#,##0.00 \"mm\"").set();
            });
    assertThat(files.tree(file)).containsExactly("7< 1.234/5", "007<7 2.5/1");
  }

  @Test
  void datesAndUncalculatedFormulasAreNoAmounts() throws IOException {
    String file =
        book(
            book -> {
              Worksheet sheet =
                  fill(book.newWorksheet("Tree"), 0, "id", "parent", "profit", "cost");
              fill(sheet, 1, "r").formula(1, 2, "1+1");
              sheet.value(1, 3, LocalDate.of(2024, 5, 1));
              sheet.style(1, 3).format("d-mmm").set();
            });
    assertThat(files.problems(file)).contains("sheet 'Tree', line 2", "'=1+1'", "'2024-05-01'");
  }

  @Test
  void formulasGiveTheirSavedResultsEvenIfEmpty() throws IOException {
    String file =
        book(
            book -> {
              Worksheet sheet =
                  fill(book.newWorksheet("Tree"), 0, "id", "parent", "profit", "cost");
              fill(sheet, 1, "r").formula(1, 2, "T(0)");
              sheet.formula(1, 3, "1+1");
            });
    // The writer saves no results, so one is put in as a spreadsheet would.
    try (FileSystem zip = FileSystems.newFileSystem(Path.of(file))) {
      Path xml = zip.getPath("xl/worksheets/sheet1.xml");
      Files.writeString(xml, Files.readString(xml).replace("1+1</f>", "1+1</f><v>2</v>"));
    }
    assertThat(files.tree(file)).containsExactly("r< 0/2");
  }

  @Test
  void oneWorkbookHoldsLinesAndLoads() throws IOException {
    String file =
        book(
            book -> {
              fill(
                  fill(book.newWorksheet("Lines"), 0, "id", "name", "from", "to", "length"),
                  1,
                  1,
                  "x",
                  "r",
                  "a",
                  2);
              fill(fill(book.newWorksheet("Loads"), 0, "node", "load"), 1, "a", 3);
            });
    assertThat(files.tree(file, "--nodes", file, "--root", "r", "--root-cost", "1"))
        .containsExactly("r< 0/1", "a<r 3/2");
  }

  @Test
  void rivalSheetsAreAskedAbout() throws IOException {
    String file =
        book(
            book -> {
              for (String name : List.of("Old", "New")) {
                fill(
                    fill(book.newWorksheet(name), 0, "id", "parent", "profit", "cost"),
                    1,
                    name,
                    "",
                    1,
                    2);
              }
            });
    assertThat(files.problems(file)).contains("'Old', 'New'", "--sheet");
    assertThat(files.tree(file, "--sheet", "new")).containsExactly("New< 1/2");
    assertThat(files.problems(file, "--sheet", "Next")).contains("no sheet 'Next'");
  }

  @Test
  void otherBinaryFilesSayHowToSave() {
    assertThat(files.problems(files.save("a.xlsx", new byte[] {'P', 'K', 3, 4, 0})))
        .contains("damaged");
    assertThat(
            files.problems(
                files.save("a.xls", new byte[] {(byte) 0xd0, (byte) 0xcf, 0x11, (byte) 0xe0})))
        .contains("old .xls");
  }
}
