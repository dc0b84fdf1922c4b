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
        "2 ^ 3 ^ 2 + 4 ^ 0.5 + 2 ^ -1 + SQRT(9);517.5",
        "100*19% + 400;419",
        "100 * 19 % - 4;15",
        "200 * (1 + 5%) ^ 2 + length% + MAX(1, 50)% + 2 ^ 200%;225.025",
        "IF(50% < length and 200% in (2), 7%4 + length % -2 + 7 % (4), 0);6.5",
        "IF(\"kind\"='Road', 110, 35);110",
        "SWITCH(\"kind\", 'road', \"Length (m)\" * 2, 1);5",
        "IF(kind = \"road\" or kind = 'path', 1, 2);1",
        "$length * 2;5",
        "length %-2;0.5",
        "§IF(built; length * 1,5; 2) + MAX(0.5; 0,125)§;4.25",
        "IFS(length > 3, 1, length > 2, 2, true, gap);2",
        "BANDS(length, 0, 100, 2.5, 200, 5, gap) + BANDS(price, 0, 1, 5, 2);202",
        "LOOKUP(length, 3, 1, 4, 2, 9) + SWITCH(length, 1,110, 2,70, 35);44",
        "(kind IN ('path', 'road')) + 2 * (length not in (1, 2)) + 4 * IN(kind, \"x\");3",
        "ISBLANK(gap) + 2 * ISBLANK(zero) + 4 * CONTAINS(kind, \"OA\");5",
        "POWER(2, 10) + ROUND(LN(EXP(2)), 9) + SUM(length, gap, 1);1029.5",
        "ROUNDUP(1.21, 1) + ROUNDUP(-0.1) + ROUNDDOWN(1299, -2);1200.3",
        "MOD(-7, 4) + MOD(length, 1) + CEILING(17, 8) + FLOOR(17, 8) + CEILING(16, 8);57.5",
        "-PV(8%, 20, 100);981.814741",
        "PV(0, 10, -5) + PV(10%, 1, -11, -11, 1);71",
        "PV(0.5%, 240, -1);139.580772"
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
        "LOOKUP(length, 0, 100, 2, 200, 999);write BANDS(",
        "BANDS(length, 3, 1);has no band low enough for '2,5'",
        "IFS(length > 3, 1);has no case in IFS",
        "LN(zero);logarithm",
        "PV(price, 20, 1);write 8% or 0.08",
        "IF(kind & built = \"x\", 1, 2);text cannot be joined",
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
        "40% a",
        "7 % -3",
        "length%-7",
        "MAX(1, 2 * not a)",
        "IF(> 1, 2, 3)",
        "MAX(^a, 1)",
        "%",
        "a in (1) + 2",
        "a in ()",
        "IFS(a, 1, 2)",
        "BANDS(a, 5, 1, 0, 2)",
        "BANDS(a, 0, 1, 2)",
        "ISBLANK(1)",
        "MIN(a; 1, b)",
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

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '¶',
      value = {
        "MIN(homes*1,200, 5000)§Write 1200 for one number, or 1, 200 for two",
        "MIN(homes*1,200,5000)§Write 1200",
        "MAX(homes*0,4, 1)§Write 0.4",
        "MIN(length*2,5,5000)§Write 2.5",
        "MIN(5000,length*2,5)§Write 2.5",
        "IF(a = 1 or a = 2 or 3, 1, 2)§'3' stands alone after 'or'",
        "IF(a <> 1 and 2, 1, 2)§'2' stands alone after 'and'",
        "ROUND(length*1,5)§Write 1.5",
        "CEILING(length * 0,25)§Write 0.25",
        "IF(homes = 5 or 7, 1, 2)§write homes in (5, 7)",
        "IF(kind = 'a' or 'b', 1, 2)§'b' stands alone",
        "IF(a & \"x\" = \"y\", 1, 2)§Test each column by itself",
        "SWITCH(kind, \"a\", 1,200, 5)§Write 1200",
        "MIN(homes; 1.200)§could be 1200 or a decimal",
        "IF(\"surface\" = \"Asphalt\", 110, 35)§write surface, without quotes",
        "SWITCH('surface', 'a', 1, 2)§compares the text 'surface' with another constant",
        "CASE WHEN a > 1 THEN 2 ELSE 3 END§CASE WHEN is not supported. Write IF(",
        "CASE a WHEN 1 THEN 2 END§CASE WHEN is not supported",
        "a IS NULL§ISBLANK(price)",
        "a NOT LIKE 'x%'§CONTAINS(",
        "VLOOKUP(a, b, 2)§SWITCH(",
        "SWITCH(a & b, \"xy\", 1, 2)§Test each column by itself",
        "IF(a & \"-\" & b = \"x-y\", 1, 2)§Test each column by itself"
      })
  void otherHabitsAreAnsweredWithOurSpelling(String formula, String message) {
    assertThatThrownBy(() -> Formula.amount(formula)).hasMessageContaining(message);
  }

  @Test
  void surprisesAreNoted() {
    files.tree(profit("IF(1 = 2, 0, PV(8%, 20, length))"));
    assertThat(files.notes())
        .contains("--profit-formula compares two constants", "PV without a minus sign");
  }

  @Test
  void theRowsThatTookADefaultAreCounted() {
    String file =
        files.table(
            "t.csv",
            "id;parent;profit;way / r;;0;path / a;r;1;['motorway', 'trunk'] / b;r;1; / c;r;1;");
    files.tree(file, "--cost-formula", "SWITCH(way, \"path\", 1, 9) + SWITCH(way, \"path\", 1, 9)");
    assertThat(files.notes())
        .contains(
            "3 rows took the default of --cost-formula", "'['motorway', 'trunk']' (1), empty (2).");
  }

  @Test
  void cellsMayBePercentages() {
    String rows = "id;parent;cost;homes;uptake / r;;1;10;40% / a;r;1;10;12,5 % / b;r;1;10;";
    String formula = "--profit-formula=homes * uptake";
    assertThat(files.tree(files.table("t.csv", rows + "0,3"), formula))
        .containsExactly("r< 4/1", "a<r 1.25/1", "b<r 3/1");
    assertThat(files.problems(files.table("t.csv", rows + "30"), formula))
        .contains("line 4", "mixes percentages");
  }
}
