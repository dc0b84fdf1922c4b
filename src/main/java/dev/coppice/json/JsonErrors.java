package dev.coppice.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.coppice.network.model.Text;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Says what is wrong with some JSON, without the names of the parser's classes and features. */
public final class JsonErrors {
  private static final List<Map.Entry<Pattern, String>> REWRITES =
      List.of(
          rewrite("^Non-standard token ('.*?').*", "$1 is not a JSON number"),
          rewrite("^Unexpected character \\('/'.*comment.*", "JSON has no comments"),
          rewrite(
              "^(.*?) \\(\\d+\\) exceeds the maximum allowed \\((\\d+).*",
              "$1 is over the limit of $2"),
          rewrite("^Unexpected end-of-input.*", "it ends too early"),
          rewrite(" *\\((start marker|for \\w+ starting) at.*", ""),
          rewrite("[:;,.]? *\\(?(enable|consider enabling|not recognized as one since) .*", ""),
          rewrite(" *\\(?`.*", ""),
          rewrite("Value (\".*?\") can not be deserialized.*", "the number $1 is out of range"),
          rewrite("\\s+at \\[Source.*", ""));

  private JsonErrors() {}

  /** A phrase that is safe to print. */
  public static String describe(Exception failure) {
    String message =
        String.valueOf(
            failure instanceof JsonProcessingException json
                ? json.getOriginalMessage()
                : failure.getMessage());
    for (Map.Entry<Pattern, String> rewrite : REWRITES) {
      message = rewrite.getKey().matcher(message).replaceFirst(rewrite.getValue());
    }
    return Text.printable(message.length() > 300 ? message.substring(0, 300) + "..." : message);
  }

  private static Map.Entry<Pattern, String> rewrite(String regex, String replacement) {
    return Map.entry(Pattern.compile(regex, Pattern.DOTALL), replacement);
  }
}
