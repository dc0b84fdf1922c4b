package dev.coppice;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.coppice.network.Internal;
import dev.coppice.routing.Router;
import dev.coppice.solver.Decision;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayeringTest {
  /** Imports point down this list only. */
  private static final List<String> LAYERS =
      List.of(
          "cli",
          "web",
          "embedded",
          "bridge",
          "history",
          "streams",
          "client",
          "snapshot",
          "ledger",
          "wire",
          "config",
          "study",
          "results",
          "files",
          "json",
          "planning",
          "sizing",
          "routing",
          "network",
          "solver");

  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("dev.coppice");

  @Test
  void importsPointDownTheLayers() {
    classes().should().resideInAnyPackage(packages(LAYERS)).check(SOURCE);
    for (int i = 1; i < LAYERS.size(); i++) {
      forbid(List.of(LAYERS.get(i)), packages(LAYERS.subList(0, i)));
    }
  }

  @Test
  void onlyTheServiceUsesKafkaStreams() {
    forbid(
        List.of("history", "client", "ledger", "wire"),
        "org.apache.kafka.streams..",
        "dev.coppice.streams..");
  }

  @Test
  void theLowerLayersKnowNothingOfKafkaOrAvro() {
    forbid(
        LAYERS.subList(LAYERS.indexOf("study"), LAYERS.size()),
        "org.apache.kafka..",
        "org.apache.avro..");
  }

  @Test
  void readingKnowsNothingOfRoutesOrPlans() {
    forbid(
        List.of("files"),
        "dev.coppice.routing..",
        "dev.coppice.sizing..",
        "dev.coppice.planning..");
  }

  @Test
  void commandsReadAndRouteOnlyThroughTheStudy() {
    forbid(
        List.of("cli"),
        "dev.coppice.files.network..",
        "dev.coppice.files.map..",
        "dev.coppice.files.source..");
    noClasses()
        .that()
        .resideInAPackage("dev.coppice.cli..")
        .should()
        .dependOnClassesThat()
        .areAssignableTo(Router.class)
        .check(SOURCE);
    forbid(LAYERS.subList(1, LAYERS.size()), "picocli..");
  }

  @Test
  void thePackagesOfALayerFormNoCycle() {
    for (String layer : List.of("web", "results", "files")) {
      slices().matching("dev.coppice." + layer + ".(*)..").should().beFreeOfCycles().check(SOURCE);
    }
  }

  @Test
  void theApiOfStudiesShowsNoInternalType() {
    List<JavaClass> shown =
        SOURCE.stream()
            .filter(
                type ->
                    type.getPackageName().matches("dev.coppice.(study|planning)") && isApi(type))
            .flatMap(type -> type.getMembers().stream())
            .filter(
                member ->
                    member.getModifiers().contains(JavaModifier.PUBLIC)
                        && !member.isAnnotatedWith(Internal.class))
            .flatMap(member -> member.getAllInvolvedRawTypes().stream())
            .toList();
    assertThat(shown)
        .isNotEmpty()
        .allMatch(
            type -> isApi(type) || type.isPrimitive() || type.getPackageName().startsWith("java."));
  }

  @Test
  void outcomesDependOnNoClockAndNoInputOrOutput() {
    List<String> pure = List.of("ledger", "planning", "sizing", "routing", "network", "solver");
    forbid(pure, "java.time..", "java.io..", "java.nio.file..", "java.net..");
    noClasses()
        .that()
        .resideInAnyPackage(packages(pure))
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .check(SOURCE);
  }

  @Test
  void theLibraryNeedsNoOptionalDependency() {
    classes()
        .that()
        .resideInAnyPackage(
            packages(List.of("client", "snapshot", "wire", "config", "json", "network", "solver")))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..",
            "javax..",
            "dev.coppice.client..",
            "dev.coppice.wire..",
            "dev.coppice.snapshot..",
            "dev.coppice.config..",
            "dev.coppice.json..",
            "dev.coppice.network..",
            "dev.coppice.solver..",
            "org.apache.kafka.clients..",
            "org.apache.kafka.common..",
            "org.apache.avro..",
            "com.fasterxml.jackson..",
            "org.slf4j..",
            "org.jspecify..")
        .check(SOURCE);
  }

  @Test
  void theDecisionProcedureCallsNoArithmeticOfOurs() {
    assertThat(
            SOURCE.get(Decision.class).getMethodCallsFromSelf().stream()
                .filter(
                    call ->
                        call.getTargetOwner().getPackageName().startsWith("dev.coppice")
                            && !call.getTargetOwner().isEquivalentTo(Decision.class))
                .map(call -> call.getTargetOwner().getSimpleName() + "." + call.getName()))
        .containsOnly("Rate.profit", "Rate.cost");
  }

  /** Each name here is a promise. Add to the list with care, and never take from it. */
  @Test
  void theApiIsWhatTheDocsList() {
    assertThat(
            SOURCE.stream()
                .filter(type -> type.isTopLevelClass() && isApi(type))
                .map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder(
            "CoppiceClient",
            "Subscription",
            "UnavailableException",
            "Network",
            "NetworkEvent",
            "Change",
            "Objective",
            "Pin",
            "Outcome",
            "Recommendation",
            "Rejection",
            "Reason",
            "Internal",
            "Study",
            "StudyBuilder",
            "Source",
            "ColumnRole",
            "ConnectTo",
            "GraphNode",
            "GraphLink",
            "SourceRow",
            "Position",
            "Question",
            "RoutedTree",
            "TreeNode",
            "RoutingBound",
            "Rerouted",
            "Alternative",
            "Export",
            "StudyException",
            "Solution",
            "Phase",
            "Stage",
            "BudgetPlan",
            "CoverPlan",
            "Costing",
            "Quantities",
            "Investment",
            "Material",
            "PlantUse",
            "SizingBound",
            "Explanation",
            "WhatIf");
  }

  private static boolean isApi(JavaClass type) {
    return type.getPackageName().matches("dev.coppice.(client|network|planning|study)")
        && type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(LayeringTest::isApi).orElse(true);
  }

  private static void forbid(List<String> layers, String... imports) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(layers))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(imports)
        .allowEmptyShould(true)
        .check(SOURCE);
  }

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "dev.coppice." + layer + "..").toArray(String[]::new);
  }
}
