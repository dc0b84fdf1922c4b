package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class HeadIT {
  @Test
  void headGivesTheStatusAndHeadersOfGet() throws IOException, InterruptedException {
    try (Deployment deployment = Deployment.started(1);
        Site site = new Site(deployment)) {
      deployment.accept(Site.village("village"));
      deployment.stop();
      Map<String, Integer> statuses =
          Map.of(
              "",
              200,
              "health/ready",
              503,
              "api/plan?network=village",
              200,
              "api/plan?network=nowhere",
              404,
              "api/plan",
              400,
              "api/events",
              405,
              "assets/page.css",
              200,
              "assets/none.js",
              404,
              "nothing",
              404);
      for (Map.Entry<String, Integer> route : statuses.entrySet()) {
        HttpResponse<String> get = site.ask("GET", route.getKey());
        HttpResponse<String> head = site.ask("HEAD", route.getKey());
        assertThat(List.of(get.statusCode(), head.statusCode()))
            .as(route.getKey())
            .containsOnly(route.getValue());
        assertThat(headers(head)).as(route.getKey()).isEqualTo(headers(get));
        assertThat(head.body()).isEmpty();
      }
    }
  }

  private static Map<String, List<String>> headers(HttpResponse<String> response) {
    Map<String, List<String>> headers = new TreeMap<>(response.headers().map());
    headers.remove("date");
    return headers;
  }
}
