package dev.coppice.files.ambiguity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.FileReading;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each doubtful table is refused with a flag, and that flag, pasted, gives the right tree. */
final class QuestionsTest {
  private static final String ROOT = "--root s --root-cost 5 ";
  private static final String NUMBERED = "from,to,cost / 0,1,1 / 1,2,2 / 2,3,3";

  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private String settled(String flags, String remedy, String... arguments) {
    assertThat(files.problems(files.with(flags, arguments))).contains(remedy);
    return tree(flags + " " + remedy, arguments);
  }

  private String tree(String flags, String... arguments) {
    return String.join(" ", files.tree(files.with(flags, arguments)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "length (m),cost (EUR/m)|'[length (m)] * [cost (EUR/m)]'|36000|2400",
        "length,cost [$/ft]|'length * `cost [$/ft]`'|36000|2400",
        "length_m,cost_per_km|'length_m / 1000 * cost_per_km'|36|2.4",
        "Length (km),Price per metre (£)|'[Length (km)] * 1000 * [Price per metre (£)]'|36000000|2400000",
        "distance,unit_cost|'distance * unit_cost'|36000|2400",
        "length,costPerMeter|'length * costPerMeter'|36000|2400",
        "length,cost_eur_m|'length * cost_eur_m'|36000|2400",
        "length,cost/m|'length * [cost/m]'|36000|2400",
        "length,eur_per_m|'length * eur_per_m'|36000|2400",
        "metres,cost (EUR/m)|'metres * [cost (EUR/m)]'|36000|2400",
        "length,price|'length * price'|36000|2400",
        "length_m,cost (€/100m)|'length_m / 100 * [cost (€/100m)]'|360|24"
      })
  void aPriceOfAMetreIsNoCost(String headers, String formula, String a, String b) {
    String file =
        files.table("e.csv", "from,to," + headers + ",demand / s,a,400,90,10 / s,b,20,120,10");
    assertThat(settled(ROOT, "--cost-formula " + formula, file))
        .isEqualTo("s< 0/5 a<s 10/" + a + " b<s 10/" + b);
  }

  @Test
  void aRowOfUnitsCountsAsTheHeaderDoes() {
    String file =
        files.table("e.csv", "from,to,length,cost,demand / ,,m,EUR/m,kW / s,a,4,9,1 / s,b,2,5,1");
    assertThat(settled(ROOT, "--cost-formula 'length * cost'", file)).endsWith("a<s 1/36 b<s 1/10");
  }

  @Test
  void aRevenueOfAHomeIsNoProfit() {
    String file =
        files.table("e.csv", "from,to,cost,homes,revenue_per_home / s,a,1,4,9 / s,b,1,2,5");
    assertThat(settled(ROOT, "--profit-formula 'homes * revenue_per_home'", file))
        .endsWith("a<s 36/1 b<s 10/1");
  }

  @Test
  void onePriceForAllLeavesTheLength() {
    String file =
        files.table("e.csv", "from,to,length,cost (EUR/m),demand / s,a,400,90,1 / s,b,20,90.0,1");
    assertThat(tree(ROOT, file)).endsWith("a<s 1/400 b<s 1/20");
    assertThat(files.notes()).contains("is the same in every row", "--cost-formula");
    assertThat(tree(ROOT + "--cost-column cost", file)).endsWith("a<s 1/90 b<s 1/90");
  }

  @Test
  void aColumnOfUnitsIsConverted() {
    String file = files.table("e.csv", "Bus1,Bus2,Length,Units,kW / s,a,250,m,10 / s,b,3,km,10");
    assertThat(
            settled(ROOT, "--cost-formula 'Length * SWITCH(Units, \"m\", 1, \"km\", 1000)'", file))
        .endsWith("a<s 10/250 b<s 10/3000");
    assertThat(tree(ROOT + "--cost-column Length", file)).endsWith("b<s 10/3");
    String loads = files.table("n.csv", "node,load,in / 1,2,MW / 2,3,kW");
    assertThat(
            settled(
                "--root 0 --root-cost 1",
                "--profit-formula 'load * SWITCH(in, \"MW\", 1000, \"kW\", 1)'",
                files.table("e.csv", NUMBERED),
                "--nodes",
                loads))
        .contains("1<0 2000/1 2<1 3/2");
  }

  @Test
  void filesInOtherUnitsAreConverted() {
    String km = files.table("km.csv", "from,to,length_km,load / s,a,2,1");
    String m = files.table("m.csv", "from,to,length_m,load / s,b,300,1");
    assertThat(settled(ROOT, "--cost-formula 'length_km * 1000' --cost-formula length_m", km, m))
        .endsWith("a<s 1/2000 b<s 1/300");
    assertThat(files.problems(files.with(ROOT + "--cost-formula 'length * 2'", km, m)))
        .contains("units differ");
    assertThat(tree(ROOT + "--cost-column length_km --cost-column length_m", km, m))
        .endsWith("a<s 1/2 b<s 1/300");
    String kft = files.table("kft.csv", "from,to,length,units,load / s,a,2,kft,1");
    String ft = files.table("ft.csv", "from,to,length,units,load / s,b,300,ft,1");
    assertThat(
            settled(
                ROOT, "--cost-formula 'length * SWITCH(units, \"kft\", 1000, \"ft\", 1)'", kft, ft))
        .endsWith("a<s 1/2000 b<s 1/300");
    assertThat(
            files.problems(
                files.with(ROOT, m, files.table("c.csv", "from,to,length,load / s,c,2 km,1"))))
        .contains("units differ");
    assertThat(
            files.problems(
                files.with(
                    ROOT,
                    m,
                    "--nodes",
                    files.table("a.csv", "node,p_mw / b,1"),
                    "--nodes",
                    files.table("b.csv", "node,load (kW) / b,1"))))
        .contains("--profit-formula 'p_mw * 1000' --profit-formula '[load (kW)]'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "in_service|True|False|in_service",
        "Enabled|y|n|Enabled",
        "status|1|0|status",
        "Switch State|closed|Open|'[Switch State] != \"Open\"'",
        "status|in service|out of service|'status != \"out of service\"'",
        "normally_open|0|1|'not normally_open'",
        "active|``|no|'COALESCE(active, true)'"
      })
  void whatIsSwitchedOffIsLeftOut(String header, String on, String off, String condition) {
    String file =
        files.table(
            "e.csv",
            "from_bus,to_bus,length_km,"
                + header
                + ",load / s,a,4,"
                + on
                + ",1 / a,b,4,"
                + on
                + ",2 / s,b,1,"
                + off
                + ",0");
    assertThat(settled(ROOT + "--break-loops", "--where " + condition, file))
        .endsWith("a<s 1/4 b<a 2/4");
    assertThat(tree(ROOT + "--break-loops --ignore-column '" + header + "'", file))
        .endsWith("b<s 0/1");
    assertThat(tree(ROOT + "--break-loops --where true", file)).endsWith("b<s 0/1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "cost|cost",
        "Connection cost (€)|'[Connection cost (€)]'",
        "capex|capex",
        "drop_length|drop_length"
      })
  void aCostOfConnectingIsAdded(String header, String formula) {
    String nodes = files.table("n.csv", "node,profit," + header + " / a,80,700 / b,40,2");
    assertThat(
            settled(
                ROOT,
                "--node-cost-formula " + formula,
                files.table("e.csv", "from,to,cost / s,a,1 / s,b,1"),
                "--nodes",
                nodes))
        .endsWith("a<s 80/701 b<s 40/3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        ",name,load / 0,1,0 / 1,2,6 / 2,0,0|'#1'|1<0 6/1 2<1 0/2",
        "Unnamed: 0,name,load / 0,1,0 / 1,2,6 / 2,0,0|'Unnamed: 0'|1<0 6/1 2<1 0/2",
        "id,nearest_node,demand / 2,3,9 / 3,2,1|nearest_node|2<1 1/2 3<2 9/3",
        "ID,Connected Bus No,demand / c1,3,9 / c2,2,1|'Connected Bus No'|2<1 1/2 3<2 9/3"
      })
  void theColumnThatLinksReferToIsAskedFor(String table, String column, String expected) {
    assertThat(
            settled(
                "--root 0 --root-cost 1",
                "--node-column " + column,
                files.table("e.csv", NUMBERED),
                "--nodes",
                files.table("n.csv", table)))
        .contains(expected);
  }

  @Test
  void aNodeTableOfCostsAloneLeavesTheLinksTheirProfits() {
    String links = files.table("e.csv", "from,to,length,demand / s,a,1,4 / s,b,1,5");
    assertThat(
            settled(
                ROOT,
                "--node-cost-formula cost",
                links,
                "--nodes",
                files.table("n.csv", "node,cost / a,7 / b,2")))
        .endsWith("a<s 4/8 b<s 5/3");
    assertThat(
            settled(
                ROOT,
                "--profit-column demand",
                links,
                "--nodes",
                files.table("n.csv", "node,x,y,heat / a,1,2,3")))
        .endsWith("a<s 4/1 b<s 5/1");
  }

  @Test
  void parentsMayReferToTheIndexToo() {
    String file =
        files.table(
            "t.csv", ",name,parent,profit,cost / 0,0,,0,1 / 1,2,0,1,1 / 2,1,0,2,1 / 3,3,1,3,1");
    assertThat(settled("", "--id-column '#1'", file)).contains("1<0 1/1 2<0 2/1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,parent,profit,cost,label / r,,0,10,hub / a,r,1,234,20",
        "id,parent,profit,cost,label / r,,0,10 / a,r,20,1,234.5",
        "id,parent,profit,cost,owner,note / r,,0,10,city,x / a,r,$1,234,20,city",
        "id,parent,profit,cost,label / r,,0,10,hub / a,r,1,5,20,",
        "id,parent,profit,cost,x,y / r,,0,10,1,2 / a,r,1,234,20"
      })
  void aRowThatACommaShiftedIsRefused(String table) {
    assertThat(files.problems(files.table("t.csv", table))).contains("line 3", "put it in quotes");
  }

  @Test
  void aNamedLabelMayBeANumber() {
    String file = files.table("t.csv", "id,parent,profit,cost,label / r,,0,10,hub / a,r,1,234,20");
    assertThat(settled("", "--label-column label", file)).endsWith("a<r 1/234");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,to,length,r_ohm_per_km,load / s,a,4,0.2,1 / s,b,120,0.3,2",
        "from,to,cost,length,price_per_m,load / s,a,4,2,2,1 / s,b,120,40,3,2",
        "from,to,cost (EUR m),load / s,a,4,1 / s,b,120,2",
        "from,to,cost (M EUR),length,load / s,a,4,7,1 / s,b,120,8,2",
        "from,to,cost (EUR/year),load (kWh/a) / s,a,4,1 / s,b,120,2",
        "from,to,length,units,load / s,a,4,m,1 / s,b,120,Metres,2",
        "from,to,length,units,load / s,a,4,3,1 / s,b,120,12,2",
        "from,to,length,diameter,diameter_unit,load / s,a,4,9,mm,1 / s,b,120,2,cm,2",
        "from,to,cost,length,unit,load / s,a,4,9,m,1 / s,b,120,2,km,2",
        "from,to,length,in_service,load / s,a,4,True,1 / s,b,120,true,2",
        "from,to,length,status,built,load / s,a,4,planned,0,1 / s,b,120,existing,1,2",
        "from,to,cost,profit,name / s,a,4,1,7 / s,b,120,2,8",
        "from,to,profit,cost,extra,name / s,a,1,4,100,1 / s,b,2,120,200,2",
        "id,parent,profit,cost,year / s,,0,5, / a,s,1,4,2020 / b,s,2,120,2021",
        "id,parent,profit,cost,label / s,,0,5,hub / a,s,1,4,17 / b,s,2,120,19",
        ",id,parent,profit,cost / 0,s,,0,5 / 1,a,s,1,4 / 2,b,s,2,120"
      })
  void plainTablesRaiseNoQuestion(String table) {
    assertThat(tree(ROOT, files.table("t.csv", table))).isEqualTo("s< 0/5 a<s 1/4 b<s 2/120");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",name,load / 0,a,1 / 1,b,2",
        ",name,bus,p_mw,in_service / 0,x,a,1,True / 1,y,b,2,True",
        "node,profit,cost / a,1,7 / b,2,7",
        "id,cost_center,bus_type,load / a,100,1,1 / b,200,2,2"
      })
  void plainNodeTablesRaiseNoQuestion(String table) {
    assertThat(
            tree(
                ROOT,
                files.table("e.csv", "from,to,cost / s,a,4 / s,b,3"),
                "--nodes",
                files.table("n.csv", table)))
        .endsWith("a<s 1/4 b<s 2/3");
  }
}
