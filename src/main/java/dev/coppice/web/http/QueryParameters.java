package dev.coppice.web.http;

import dev.coppice.network.model.Text;
import dev.coppice.web.cache.VersionRange;
import io.javalin.http.Context;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A request's parameters. Ids travel here and not in the path, where clients and proxies would
 * resolve {@code ..} and refuse an escaped slash.
 */
public final class QueryParameters {
  private final Context context;

  /**
   * Refuses any other parameter, since a misspelt {@code version} would silently mean the latest.
   */
  public QueryParameters(Context context, String... known) {
    this.context = context;
    List<String> names = List.of(known);
    context
        .queryParamMap()
        .forEach(
            (name, values) -> {
              if (!name.isEmpty() && !names.contains(name)) {
                throw bad(
                    Text.quote(name) + " is unknown here. Use " + String.join(", ", names) + ".");
              }
              if (values.size() != 1) {
                throw bad(name + " is repeated or badly escaped. Give it once, percent-encoded.");
              }
            });
  }

  public @Nullable String optional(String name) {
    return context.queryParam(name);
  }

  public String optional(String name, String otherwise) {
    return Objects.requireNonNullElse(optional(name), otherwise);
  }

  public String required(String name) {
    String value = optional(name, "");
    if (value.isEmpty()) {
      throw bad(name + " is missing. Add " + name + "=... to the query, percent-encoded.");
    }
    return value;
  }

  /** {@code true} or {@code false}, and false if it is absent. */
  public boolean flag(String name) {
    String text = optional(name, "false");
    if (!text.equals("true") && !text.equals("false")) {
      throw bad(name + " is " + Text.quote(text) + ". Give true or false.");
    }
    return text.equals("true");
  }

  /** A whole number from 1 to {@code most}, or {@code otherwise} if it is absent. */
  public long count(String name, long most, long otherwise) {
    String text = optional(name);
    if (text == null) {
      return otherwise;
    }
    long value = text.matches("[0-9]{1,18}") ? Long.parseLong(text) : 0;
    if (value < 1 || value > most) {
      throw bad(
          name
              + " is "
              + Text.quote(text)
              + ". Give a whole number from 1"
              + (most == Long.MAX_VALUE ? "." : " to " + most + "."));
    }
    return value;
  }

  /** The version asked for, or {@link VersionRange#LATEST}. */
  public long version() {
    return count("version", Long.MAX_VALUE, VersionRange.LATEST);
  }

  public static HttpProblem bad(String complaint) {
    return new HttpProblem(HttpProblem.Kind.BAD_REQUEST, "The parameter " + complaint);
  }
}
