package dev.coppice;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A budget or a target on a public network, with the best answer known.
 *
 * @param study the arguments that name and price the network
 */
public record PublicLimit(String study, String flag, String value, String best) {
  /** The rows of a table such as limits.csv. */
  public static List<PublicLimit> in(Path table) throws IOException {
    return Files.readAllLines(table).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(row -> new PublicLimit(row[0], row[1], row[2], row[3]))
        .toList();
  }

  public boolean isBudget() {
    return flag.equals("--budget");
  }

  public JsonNode answer() {
    return isBudget() ? solve(flag, value, "--fill") : solve(flag, value);
  }

  /** The figure of an answer that is to be compared with the best. */
  public String figure(JsonNode answer) {
    return answer.get(isBudget() ? "profit" : "cost").asText();
  }

  /** One or more if the answer is as good as the best known. */
  public double shareOfBest(JsonNode answer) {
    double own = Double.parseDouble(figure(answer));
    double known = Double.parseDouble(best);
    return own == known ? 1 : isBudget() ? own / known : known / own;
  }

  public JsonNode solve(String... flags) {
    List<String> args = new ArrayList<>(List.of("solve", "--format=json"));
    for (String word : study.split(" ", -1)) {
      args.add(word.contains("/") ? PublicData.FOLDER.resolve(word).toString() : word);
    }
    args.addAll(List.of(flags));
    return Cli.run(args.toArray(String[]::new)).succeeded().lastJson();
  }
}
