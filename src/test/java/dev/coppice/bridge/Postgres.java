package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Launched;
import dev.coppice.embedded.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** A PostgreSQL server of the test's own, from Debian's package, on a free loopback port. */
final class Postgres implements AutoCloseable {
  final int port = Loopback.freePort();
  private final Path folder = Files.createTempDirectory("coppice-postgres");
  private final Path programs;

  Postgres() throws IOException {
    try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
      programs = versions.max(Comparator.naturalOrder()).orElseThrow().resolve("bin");
    }
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    run("initdb", "-D", "data", "-U", "postgres", "--auth=trust", "--no-sync", "-E", "UTF8");
    run(
        "pg_ctl",
        "start",
        "-D",
        "data",
        "-l",
        "log",
        "-w",
        "-o",
        "-p "
            + port
            + " -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c wal_level=logical -c fsync=off");
  }

  /** Several statements are one transaction. */
  void execute(String sql) throws IOException {
    String unused = query(sql);
  }

  /** The rows, without a header. */
  String query(String sql) throws IOException {
    return run(
        "psql",
        "-XAt",
        "-h",
        Loopback.ADDRESS,
        "-p",
        Integer.toString(port),
        "-U",
        "postgres",
        "-v",
        "ON_ERROR_STOP=1",
        "-c",
        sql);
  }

  @Override
  public void close() throws IOException {
    run("pg_ctl", "stop", "-D", "data", "-m", "immediate");
    Utils.delete(folder.toFile());
  }

  /** PostgreSQL refuses to run as root. */
  private String run(String program, String... args) throws IOException {
    List<String> command = new ArrayList<>();
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(List.of("runuser", "-u", "postgres", "--"));
    }
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(args));
    try (Launched process = new Launched(folder, Map.of(), command)) {
      assertThat(process.process().onExit().join().exitValue()).as(process.output()).isZero();
      return process.output();
    }
  }
}
