package org.optbias.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.Server;
import org.optbias.testing.Text;

/** A server goes on from a journal that the release wrote, and reports it under the same keys. */
class JournalTest {
  /** What the journal records, as opposed to what is estimated from it. */
  private static final List<String> RECORDED =
      List.of(
          ".phase",
          ".kt",
          ".cvs[]",
          ".plans",
          ".start_region",
          ".stored_samples",
          ".exploring_samples",
          ".simulated_time",
          ".passages",
          ".return_passages",
          ".mfpt",
          ".walkers[].name",
          ".walkers[].phase",
          ".walkers[].step",
          ".walkers[].point[]",
          ".walkers[].samples",
          ".recent_passages[].start",
          ".recent_passages[].duration");

  @TempDir Path folder;

  @BeforeEach
  void unpack() throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(Release.FOLDER.resolve("journal.gz")))) {
      Text.write(folder.resolve("state/journal"), in.readAllBytes());
    }
  }

  /** With the settings that the journal was written under. */
  private Server server() {
    return OptimalBias.toward("x>0.8")
        .passageTime("5")
        .range(new double[] {-1.8}, new double[] {1.8})
        .server(Run.ofWalkers(), folder)
        .tolerance(0.5);
  }

  @Test
  void serverGoesOnFromIt() {
    JsonPaths released = Release.json("serve");
    try (Server server = server().start()) {
      JsonPaths now = new JsonPaths(server.stop().json());
      now.assertKeeps(released);
      for (String path : RECORDED) {
        assertThat(now.values(path)).as(path).isEqualTo(released.values(path));
      }
      // Estimators may improve, but on the same samples not by more than their error.
      for (String path : List.of(".target_probability", ".clock_factor", ".mfpt_unbiased")) {
        assertThat(now.number(path))
            .as(path)
            .isCloseTo(released.number(path), within(released.number(path + "_error")));
      }
    }
    JsonPaths.read(folder.resolve("summary.json")).assertKeeps(released);
    assertThat(Text.column(folder.resolve("COLVAR"), "x"))
        .hasSize((int) released.number(".stored_samples"));
  }

  @Test
  void ladderBeginsFromItsSamplesAndCountsNoneOfItsPassages() throws InterruptedException {
    try (Server server = server().ladder().start()) {
      for (int tries = 0; tries < 1200 && !server.status().json().contains("rung 1"); tries++) {
        Thread.sleep(100);
      }
      JsonPaths now = new JsonPaths(server.stop().json());
      assertThat(now.values(".rungs[].passages")).containsExactly("0");
      assertThat(now.values(".stored_samples"))
          .isEqualTo(Release.json("serve").values(".stored_samples"));
    }
  }

  @Test
  void routesKeepTheirKeys() throws Exception {
    try (Server server = server().start()) {
      for (int tries = 0; tries < 1200 && !(server.status().number("passages") > 0); tries++) {
        Thread.sleep(100);
      }
      JsonPaths connection = JsonPaths.read(folder.resolve("connection"));
      assertThat(connection.values(".url")).containsExactly(server.url());
      assertThat(server.url())
          .contains(connection.values(".address").get(0) + ":" + (int) connection.number(".port"))
          .endsWith("?token=" + connection.values(".token").get(0));
      for (String route : List.of("status", "fes", "figures")) {
        new JsonPaths(get(server.url().replace("?", route + ".json?")))
            .assertKeeps(Release.json("route-" + route));
      }
    }
  }

  private static String get(String url) throws IOException, InterruptedException {
    HttpResponse<String> response =
        HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .version(HttpClient.Version.HTTP_1_1)
            .build()
            .send(
                HttpRequest.newBuilder(URI.create(url)).build(),
                HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return response.body();
  }
}
