package dev.coppice;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;

/** Every type and member of the API has a comment. The build's Javadoc checks what is in them. */
final class ApiDocumentationTest {
  private final List<String> documented = new ArrayList<>();
  private final List<String> bare = new ArrayList<>();

  @Test
  void nothingInTheApiLacksAComment() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String name : List.of("client", "network", "planning", "study")) {
      try (Stream<Path> files = Files.list(Path.of("src/main/java/dev/coppice", name))) {
        files.filter(Files::isRegularFile).forEach(sources::add);
      }
    }
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager files =
        compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
      JavacTask task =
          (JavacTask)
              compiler.getTask(
                  null, files, null, null, null, files.getJavaFileObjectsFromPaths(sources));
      for (CompilationUnitTree unit : task.parse()) {
        unit.getTypeDecls()
            .forEach(
                type ->
                    visit(Trees.instance(task), new TreePath(new TreePath(unit), type), "", false));
      }
    }
    assertThat(documented)
        .contains("StudyBuilder.read", "Export.Format.CSV", "CoppiceClient.publish");
    assertThat(bare).isEmpty();
  }

  private void visit(Trees trees, TreePath path, String owner, boolean inInterface) {
    Tree tree = path.getLeaf();
    if (tree instanceof ClassTree type && isApi(type.getModifiers(), inInterface)) {
      String name = owner + type.getSimpleName();
      record(trees, path, name);
      type.getMembers()
          .forEach(
              member ->
                  visit(
                      trees,
                      new TreePath(path, member),
                      name + ".",
                      type.getKind() == Tree.Kind.INTERFACE));
    } else if (tree instanceof MethodTree method && isApi(method.getModifiers(), inInterface)) {
      record(trees, path, owner + method.getName());
    } else if (tree instanceof VariableTree field && isApi(field.getModifiers(), inInterface)) {
      record(trees, path, owner + field.getName());
    }
  }

  private void record(Trees trees, TreePath path, String name) {
    (trees.getDocComment(path) == null ? bare : documented).add(name);
  }

  /** A method that overrides another inherits its comment. */
  private static boolean isApi(ModifiersTree modifiers, boolean inInterface) {
    return (inInterface || modifiers.getFlags().contains(Modifier.PUBLIC))
        && modifiers.getAnnotations().stream()
            .map(AnnotationTree::toString)
            .noneMatch(name -> name.matches("@(Internal|Override).*"));
  }
}
