package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class DownloadRangesIT {
  private static final String CSV = "api/phases?network=street&format=csv";

  @Test
  void theRangesOfADownloadFitTogetherWhileTheNetworkChanges()
      throws IOException, InterruptedException {
    try (Deployment deployment = Deployment.started(1);
        Site site = new Site(deployment)) {
      deployment.accept(Site.street("street", 20));
      String whole = site.get(CSV).body();
      range(site, CSV, "100-199").isProblem(400, "BAD_REQUEST", "Add version");

      assertThat(site.ask("HEAD", CSV).headers().firstValueAsLong("Content-Length"))
          .hasValue(whole.length());
      StringBuilder read = new StringBuilder();
      for (int last = 20; read.length() < whole.length(); last--) {
        deployment.accept(NetworkEvent.of("street", Change.remove("house-" + last)));
        Site.Reply part = range(site, CSV, read.length() + "-" + (read.length() + 299));
        assertThat(part.status()).isEqualTo(206);
        read.append(part.body());
      }
      assertThat(read).hasToString(whole);
      assertThat(range(site, CSV + "&version=1", "-10").body())
          .isEqualTo(whole.substring(whole.length() - 10));
      range(site, CSV, whole.length() + "-").isProblem(416, "BAD_RANGE", whole.length() + " bytes");

      // The next reader gets the latest version.
      assertThat(site.ask("HEAD", CSV).headers().firstValueAsLong("Content-Length"))
          .hasValue(site.get(CSV).body().length());
      assertThat(site.get(CSV).body()).doesNotContain("house-20");
    }
  }

  private static Site.Reply range(Site site, String path, String bytes)
      throws IOException, InterruptedException {
    return site.send(site.request(path).header("Range", "bytes=" + bytes));
  }
}
