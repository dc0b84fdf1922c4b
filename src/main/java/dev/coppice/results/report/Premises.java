package dev.coppice.results.report;

import dev.coppice.planning.CostingText;
import dev.coppice.planning.Discounting;
import dev.coppice.results.report.ReportSource.Assumption;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a report's figures rest on, in plain words. Formulas stand between backticks. */
final class Premises {
  private static final Set<String> MONEY_FLAGS =
      Set.of(
          "--root-cost",
          "--root-profit",
          "--default-cost",
          "--profit-formula",
          "--cost-formula",
          "--connection-formula",
          "--gap-formula",
          "--node-cost-formula",
          "--plant-cost-formula",
          "--running-cost-formula");

  /** An amount that a report shows without rounding. */
  private static final String AMOUNT = "[0-9]{1,13}|[0-9]{1,2}\\.[0-9]{1,2}|[0-9]{3}\\.[0-9]";

  private static final Pattern BY_THE_METRE =
      Pattern.compile("length *\\* *(" + AMOUNT + ")|(" + AMOUNT + ") *\\* *length");

  private final ReportTerms terms;
  private final ReportSource source;
  private final List<Assumption> all = new ArrayList<>();
  private final List<String> sentences = new ArrayList<>();
  private boolean hasFormulas;

  private Premises(ReportTerms terms, ReportSource source) {
    this.terms = terms;
    this.source = source;
  }

  static List<Assumption> of(ReportTerms terms, ReportSource source) {
    Premises premises = new Premises(terms, source);
    premises.income();
    premises.costs();
    premises.loads();
    premises.time();
    premises.routes();
    premises.formulas();
    return premises.all;
  }

  private void income() {
    String yearly = terms.discounting() == null ? "" : " a year";
    if (!say("--profit-formula", "Each " + terms.customer() + " brings in %s" + yearly + ".")) {
      sentences.add(
          "Each "
              + terms.customer()
              + " brings in what the data give for it"
              + (yearly.isEmpty() ? "." : ", each year."));
    }
    say("--root-profit", "The plant itself brings in %s.");
    say(
        "--running-cost-formula",
        "Running a link costs %s" + yearly + ", which is taken from that.");
    say("--profit-scale", "The figures from the data are multiplied by %s.");
    close(terms.discounting() == null && terms.currency() == null ? "Profit" : "Income");
  }

  private void costs() {
    boolean isMap = terms.measures().isMap();
    if (!say("--cost-formula", (isMap ? "A street" : "A link") + " costs %s to build.")
        && !say("--cost-column", "A link costs what the data give as %s.")) {
      sentences.add(
          isMap
              ? "A street costs its length in metres: no price was given."
              : "A link costs what the data give for it.");
    }
    if (isMap && !say("--connection-formula", "The link from the street to a building costs %s.")) {
      sentences.add(
          "The link from the street to a building costs its length in metres: no price was given.");
    }
    say("--gap-formula", "A link across a gap between two streets costs %s.");
    say("--node-cost-formula", "Connecting a " + terms.customer() + " costs a further %s.");
    say("--plant-cost-formula", "A plant costs %s if it is used.");
    say("--cost-scale", "These costs are multiplied by %s.");
    say("--default-cost", "A link with no cost in the data costs %s.");
    say("--root-cost", "Setting up costs %s, whatever is built.");
    close("Costs");
  }

  private void loads() {
    say("--load-formula", "A " + terms.customer() + "'s load is %s.");
    if (say(
        "--diversity-formula",
        "Not all need their load at once: for n of them, the share is %s.")) {
      sentences.add("That is checked for the finished plan, and not for each stage on the way.");
    }
    if (!terms.measures().sizes().isEmpty()) {
      sentences.add(
          "Each link takes the best of "
              + terms.measures().sizes().size()
              + " sizes that holds the load beyond it. Pressure and voltage along the way are not checked.");
    }
    say("--capacity", "A plant can supply a load of at most %s.");
    close("Loads");
  }

  private void time() {
    Discounting discounting = terms.discounting();
    if (discounting == null) {
      sentences.add(
          "No discount rate or lifetime was given, so the plan is not valued over the years.");
    } else {
      sentences.add(
          "All capital is spent at the start. The full income comes at the end of each year, and is discounted at "
              + terms.horizon()
              + ". There is no build-up of customers, no change of prices, no tax, and no value left at the end. Payback is not discounted.");
    }
    close("Time");
  }

  private void routes() {
    if (source.routing() != null || source.flags().contains("--route")) {
      sentences.add(
          "The routes were chosen among all the "
              + (terms.measures().isMap() ? "streets" : "links")
              + " in the data. The planned network has no loops.");
    } else if (source.hasOtherRoutes()) {
      sentences.add(
          "Each "
              + terms.customer()
              + " is reached by its cheapest way from the plant. Other routes may give a better plan.");
      if (terms.measures().listsPlants()) {
        sentences.add("Where there are several plants, only the nearest can serve it.");
      }
    } else {
      sentences.add("The routes are those in the data.");
    }
    say("--taps", "Each building may be joined to any of up to %s streets near it.");
    say("--tap-where", "Buildings are joined only to streets for which %s holds.");
    say("--where", "Only links for which %s holds can be built.");
    say("--nodes-where", "Only " + terms.customer() + "s for which %s holds are counted.");
    say("--max-connection", "Buildings more than %s metres from a street are left out.");
    if (source.flags().contains("--drop-islands")) {
      sentences.add("Whatever the plant cannot reach is left out.");
    }
    close("Routes");
  }

  private void formulas() {
    if (hasFormulas) {
      sentences.add(
          "A name in a formula stands for a column of the data"
              + (terms.measures().sizes().isEmpty() ? "" : " or of the catalogue of sizes")
              + ", and `*` multiplies."
              + (terms.measures().isMap() ? " `length` is measured on the map, in metres." : ""));
    }
    close("Formulas");
  }

  /** Adds a sentence if the flag was given. */
  private boolean say(String flag, String sentence) {
    String values =
        source.flags().stream()
            .filter(line -> line.startsWith(flag + " "))
            .map(line -> inWords(flag, unquoted(line.substring(flag.length() + 1))))
            .collect(Collectors.joining(" or "));
    return !values.isEmpty() && sentences.add(sentence.formatted(values));
  }

  private String inWords(String flag, String value) {
    if (MONEY_FLAGS.contains(flag)) {
      if (value.matches(AMOUNT)) {
        return money(value);
      }
      // A table's column of lengths may be in another unit.
      Matcher price = BY_THE_METRE.matcher(value);
      if (terms.measures().isMap() && price.matches()) {
        return money(price.group(1) != null ? price.group(1) : price.group(2)) + " per metre";
      }
    }
    if (value.matches(AMOUNT)) {
      return CostingText.number(new BigDecimal(value), RoundingMode.HALF_EVEN);
    }
    hasFormulas |= flag.endsWith("-formula");
    return "`" + value.replace('`', '\'') + "`";
  }

  private String money(String amount) {
    return terms.money(new BigDecimal(amount), RoundingMode.HALF_EVEN);
  }

  private static String unquoted(String word) {
    return word.startsWith("'") ? word.substring(1, word.length() - 1).replace("'\\''", "'") : word;
  }

  private void close(String heading) {
    if (!sentences.isEmpty()) {
      all.add(new Assumption(heading, List.of(String.join(" ", sentences)), false));
      sentences.clear();
    }
  }
}
