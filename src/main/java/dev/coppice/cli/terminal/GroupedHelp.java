package dev.coppice.cli.terminal;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Lists a command's flags under their {@link Heading}s. Picocli's own groups would also change how
 * flags are parsed.
 */
public final class GroupedHelp implements CommandLine.IHelpSectionRenderer {
  /** A list up to this long is read at a glance as it is. */
  private static final int UNGROUPED = 16;

  public static void install(CommandLine command) {
    command
        .getHelpSectionMap()
        .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST, new GroupedHelp());
  }

  @Override
  public String render(CommandLine.Help help) {
    List<OptionSpec> options =
        help.commandSpec().options().stream().filter(option -> !option.hidden()).toList();
    if (options.size() <= UNGROUPED) {
      return help.optionList();
    }
    StringBuilder text = new StringBuilder(section(help, "Options", options, null));
    for (Heading.Group group : Heading.Group.values()) {
      text.append(section(help, group.title, options, group));
    }
    return text.toString();
  }

  private static String section(
      CommandLine.Help help,
      String title,
      List<OptionSpec> options,
      Heading.@Nullable Group group) {
    List<OptionSpec> listed = options.stream().filter(option -> groupOf(option) == group).toList();
    return listed.isEmpty()
        ? ""
        : help.createHeading("%n" + title + ":%n")
            + help.optionListExcludingGroups(
                listed, help.createDefaultLayout(), null, help.parameterLabelRenderer());
  }

  private static Heading.@Nullable Group groupOf(OptionSpec option) {
    Heading heading =
        option.userObject() instanceof AnnotatedElement element
            ? element.getAnnotation(Heading.class)
            : null;
    if (heading == null && option.userObject() instanceof Member member) {
      heading = member.getDeclaringClass().getAnnotation(Heading.class);
    }
    return heading == null ? null : heading.value();
  }
}
