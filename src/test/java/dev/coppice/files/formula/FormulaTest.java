package dev.coppice.files.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.cli.FileReading;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class FormulaTest {
  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private String[] profit(String formula) {
    String file =
        files.table(
            "t.csv",
            "id;parent;cost;Length (m);price;kind;built;gap;zero / r;;1;2,5;1.200,50 €;Road;True;;0");
    return new String[] {file, "--profit-formula", formula};
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '§',
      value = {
        "1;1",
        "=length * price;3001.25",
        "[Length (m)] + `length (m)` + length_m + [#4];10",
        "0.1 + 0.2 == 0.3;1",
        "1 / 3 * 3;1",
        "CEILING(2 / 3 * 3) + FLOOR(10 / 3 * 3);12",
        "0.0000004 + 0.0000004;0.000001",
        "IF(built > 0, 0, gap);0",
        "if(not built, 1, 2) * NOT(zero);2",
        "IF(kind = \"road\" and not length > 3 or gap, 7, 8);7",
        "IF(AND(built, kind <> 'path', gap == \"\"), 1, 2);1",
        "SWITCH(kind, \"path\", gap, \"road\", 90, 50) * length;225",
        "LOOKUP(length, 2, 1, 2.50, 2);2",
        "SWITCH(kind, \"path\", 1, 50);50",
        "MIN(length, 2, 7) + MAX(-1, zero) + ABS(-2);4",
        "COALESCE(gap, price, 0);1200.5",
        "ROUND(length) + ROUND(1.25, 1) + 7 % 4;7.3",
        "2 ^ 3 ^ 2 + 4 ^ 0.5 + 2 ^ -1 + SQRT(9);517.5"
      })
  void formulasAreExact(String formula, String expected) {
    assertThat(files.tree(profit(formula))).containsExactly("r< " + expected + "/1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '§',
      value = {
        "lenght * 2;t.csv, line 1: --profit-formula names the column 'lenght', which is not there",
        "PI;the column 'PI'",
        "price / zero;t.csv, line 2: --profit-formula divides by zero in the column 'zero'",
        "kind * 2;line 2: the 'kind' value 'Road' of 'r' is not a number",
        "IF(kind, 1, 2);needs true or false",
        "SWITCH(kind, \"path\", 1);has no case in SWITCH for 'Road' in the column 'kind'",
        "2 ^ price;power beyond 100",
        "(price ^ 30) ^ 30;beyond 1e100"
      })
  void aRowWithoutAValueIsNamed(String formula, String message) {
    assertThat(files.problems(profit(formula))).contains(message);
  }

  @Test
  void onlyTheRootMayLeaveACellEmpty() {
    String file = files.table("t.csv", "id,parent,homes,length / r,,, / a,r,2,");
    assertThat(
            files.problems(
                file, "--root-cost=1", "--profit-formula=homes", "--cost-formula=length"))
        .contains(
            "1 problem",
            "t.csv, line 3: --cost-formula meets an empty cell in the column 'length'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "a +",
        "a b",
        "2a",
        "(a",
        "a)",
        "a * 0,4",
        "MAX((0,4))",
        "MIN(1 000, a)",
        "MIN(1,000, a)",
        "MAX()",
        "MAX(a,)",
        "IF(a, 1)",
        "ABS(1, 2)",
        "9 ^ 9 ^ 9",
        "a ^ 1000000",
        "1e999999999",
        "1e999",
        "a / 0",
        "1 < a < 2",
        "\"price\" * 2",
        "a.b",
        "a[1]",
        "RANDOM()",
        "FACT(99999)",
        "DT_NOW()",
        "[a",
        "\"a",
        "a == \"\\q\"",
        "40%",
        "a not b",
        "ROUND(1, 999999999)",
        "1 == \"a\"",
        "* a",
        "a ! b",
        "SWITCH(a, \"x\", 1, \"X\", 2)"
      })
  void malformedOrHugeFormulasAreRefusedAtOnce(String formula) {
    assertThatThrownBy(() -> Formula.amount(formula)).isInstanceOf(BadFormula.class);
  }

  @Test
  void lengthAndDepthAreLimited() {
    assertThatThrownBy(() -> Formula.amount("1".repeat(2001)))
        .hasMessageContaining("limit is 2000");
    assertThatThrownBy(() -> Formula.amount("(".repeat(51) + "1" + ")".repeat(51)))
        .hasMessageContaining("limit of 50");
    assertThatThrownBy(() -> Formula.amount("a+".repeat(900) + "1"))
        .hasMessageContaining("limit of 200");
    assertThat(Formula.amount("[" + "a".repeat(1990) + "]").columns()).hasSize(1);
  }
}
