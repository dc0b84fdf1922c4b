package dev.coppice.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.dockerjava.api.command.CreateContainerCmd;
import com.github.dockerjava.api.model.PortBinding;
import com.github.dockerjava.api.model.Ports;
import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/** One scenario through the packaged service, on each kind of broker and registry. */
class EndToEndIT {
  private static final String TOWN = "examples/fibre-town.csv";

  @TempDir Path folder;

  @Test
  void onTheEmbeddedBrokerAndRegistry() throws IOException {
    scenario(
        new Settings(Map.of())
            .with(Setting.BOOTSTRAP_SERVERS, Deployment.stack().get(Setting.BOOTSTRAP_SERVERS))
            .with(
                Setting.SCHEMA_REGISTRY_URL, Deployment.stack().get(Setting.SCHEMA_REGISTRY_URL)));
  }

  @Test
  void onTheImagesOfTheComposeFile() throws IOException {
    String kafkaImage = image("apache/kafka");
    String registryImage = image("confluentinc/cp-schema-registry");
    assumeTrue(DockerClientFactory.instance().isDockerAvailable(), "there is no Docker");
    try (Network network = Network.newNetwork();
        KafkaContainer kafka = new KafkaContainer(kafkaImage);
        GenericContainer<?> registry = new GenericContainer<>(registryImage)) {
      kafka
          .withNetwork(network)
          .withListener("kafka:19092")
          .withCreateContainerCmdModifier(EndToEndIT::onLoopback)
          .start();
      registry
          .withNetwork(network)
          .withExposedPorts(8081)
          .withCreateContainerCmdModifier(EndToEndIT::onLoopback)
          .withEnv(
              Map.of(
                  "SCHEMA_REGISTRY_HOST_NAME",
                  "registry",
                  "SCHEMA_REGISTRY_LISTENERS",
                  "http://0.0.0.0:8081",
                  "SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS",
                  "kafka:19092"))
          .waitingFor(Wait.forHttp("/subjects").withStartupTimeout(Deployment.PATIENCE))
          .start();
      scenario(
          new Settings(Map.of())
              .with(Setting.BOOTSTRAP_SERVERS, kafka.getBootstrapServers())
              .with(
                  Setting.SCHEMA_REGISTRY_URL,
                  "http://" + registry.getHost() + ":" + registry.getMappedPort(8081)));
    }
  }

  private void scenario(Settings servers) throws IOException {
    Map<String, String> environment =
        Cli.environment(servers.with(Setting.TOPIC_PREFIX, "end-to-end"));
    try (Launched service = Launched.coppice(folder, environment, "run", "--http-port", "0")) {
      service.awaitOutput("Coppice is ready");
      JsonNode imported =
          Cli.run(environment, "", "import", TOWN, "--network", "town", "--format", "json")
              .succeeded()
              .lastJson();
      assertThat(imported.get("nodes"))
          .isEqualTo(Cli.run("solve", TOWN, "--format", "json").lastJson().get("nodes"));
      Cli.run(
              environment,
              "{\"networkId\":\"town\",\"changes\":[{\"op\":\"UPSERT\",\"nodeId\":\"dairy\",\"profit\":9000}]}",
              "send")
          .succeeded();
      assertThat(
              Cli.run(environment, "", "watch", "--from-beginning", "--max", "2", "--timeout", "60")
                  .succeeded()
                  .out())
          .contains("town v2", "in: dairy");
      assertThat(Cli.run(environment, "", "audit").succeeded().out()).contains("v2  \"town\"");
    }
  }

  private static void onLoopback(CreateContainerCmd container) {
    container
        .getHostConfig()
        .withPortBindings(
            Arrays.stream(container.getExposedPorts())
                .map(port -> new PortBinding(Ports.Binding.bindIp("127.0.0.1"), port))
                .toList());
  }

  private static String image(String name) throws IOException {
    Matcher match =
        Pattern.compile("image: (" + name + ":\\S+)")
            .matcher(Files.readString(Path.of("docker-compose.yml")));
    assertThat(match.find()).isTrue();
    return match.group(1);
  }
}
