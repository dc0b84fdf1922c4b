package dev.coppice.cli.terminal;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The heading under which {@code --help} lists a flag. On a class it is for all the flags there
 * that name none themselves. A flag with no heading is listed first.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD})
public @interface Heading {
  Group value();

  /** In the order of the help. */
  enum Group {
    OUTPUT("Output"),
    SOURCES("Sources and the root"),
    PRICES("Prices"),
    COSTING("Investment, loads and sizes"),
    ROUTES("Routes"),
    MAPS("Maps"),
    COLUMNS("Columns, where a header is not a usual one"),
    FORMAT("How the files were saved"),
    LIVE("A live network"),
    KAFKA("Kafka");

    final String title;

    Group(String title) {
      this.title = title;
    }
  }
}
