package org.optbias.internal.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.InputException;
import org.optbias.OptimalBias;
import org.optbias.Result;
import org.optbias.Run;
import org.optbias.Server;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.ServerProcess;
import org.optbias.testing.Text;
import org.optbias.testing.WireWalker;

class ServerTest {
  @TempDir Path scratch;

  private Path folder() {
    return scratch.resolve("live");
  }

  private Server server(String target) {
    return OptimalBias.toward(target)
        .range(new double[] {-1.7, -2.2}, new double[] {1.7, 2.2})
        .server(Run.ofWalkers(), folder());
  }

  private static HttpResponse<String> get(String url) throws Exception {
    return HttpClient.newBuilder()
        .proxy(HttpClient.Builder.NO_PROXY)
        .version(HttpClient.Version.HTTP_1_1)
        .build()
        .send(
            HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString());
  }

  private void store(long id, long from, long to) throws IOException {
    try (WireWalker walker = new WireWalker(folder()).join(id)) {
      walker.send(from, to, WireWalker::inWell);
      walker.await(to - 1);
    }
  }

  @Test
  void nothingIsReadWithoutTheToken() throws Exception {
    try (Server server = server("x>0.8").start()) {
      assertThat(
              PosixFilePermissions.toString(
                  Files.getPosixFilePermissions(folder().resolve("connection"))))
          .isEqualTo("rw-------");
      assertThat(server.url()).startsWith("http://127.0.0.1:");
      store(1, 0, 10);
      for (String path : List.of("", "status.json", "fes.json", "figures.json")) {
        String url = server.url().replace("?", path + "?");
        assertThat(get(url).statusCode()).isEqualTo(200);
        assertThat(get(url + "0").statusCode()).isEqualTo(403);
        assertThat(get(url.replaceFirst("\\?.*", "")).statusCode()).isEqualTo(403);
      }
      JsonValue status =
          Json.parse(get(server.url().replace("?", "status.json?")).body(), "status");
      assertThat(status.get("verdict").text()).isEqualTo("doubtful");
      assertThat(status.get("doubts").texts()).anyMatch(doubt -> doubt.contains("no fit yet"));
      assertThat(status.get("stored_samples").number()).isEqualTo(10);
      assertThat(status.get("walkers").item(0).get("name").text()).isEqualTo("<b>x</b>");
    }
  }

  @Test
  void badClientsLeaveTheOthersServed() throws Exception {
    try (Server server = server("x>0.8").start();
        WireWalker good = new WireWalker(folder()).join(1);
        WireWalker silent = new WireWalker(folder());
        WireWalker stranger = new WireWalker(folder()).join(2, "0".repeat(48), 1, "y");
        WireWalker cut = new WireWalker(folder()).join(3);
        WireWalker oversized = new WireWalker(folder()).join(4);
        WireWalker warm = new WireWalker(folder()).join(5, good.token(), 1.1, "y");
        WireWalker other = new WireWalker(folder()).join(6, good.token(), 1, "z")) {
      cut.raw(ByteBuffer.allocate(9).putInt(100).put((byte) 4).array());
      cut.close();
      oversized.raw(ByteBuffer.allocate(4).putInt(Integer.MAX_VALUE).array());
      assertThat(oversized.receive()).isEqualTo(3);
      assertThat(oversized.refusal()).contains("bytes");
      assertThat(stranger.refusal()).contains("token is wrong");
      assertThat(warm.refusal()).contains("temperature");
      assertThat(other.refusal()).contains("has the CVs");
      good.send(
          0, 100, step -> step == 50 ? new double[] {Double.NaN, 0} : WireWalker.inWell(step));
      good.await(99);
      assertThat(silent.acknowledged()).isEqualTo(-1);
      Result result = server.stop();
      assertThat(result.number("stored_samples")).isEqualTo(99);
      assertThat(result.number("rejected_samples")).isEqualTo(1);
      assertThat(result.warnings()).anyMatch(warning -> warning.contains("nan"));
    }
  }

  @Test
  void pathWithSpaceIsNamedAsOneWordOfPlumed() throws Exception {
    Path folder = scratch.resolve("my run");
    new ServerProcess(folder, WireWalker.SERVER).close();
    assertThat(Text.read(scratch.resolve("my run.log")))
        .contains("CONNECTION={" + folder.resolve("connection") + "} ");
  }

  @Test
  void killedServerKeepsEachAcknowledgedSampleOnce() throws Exception {
    try (ServerProcess first = new ServerProcess(folder(), WireWalker.SERVER)) {
      store(7, 0, 500);
      assertThat(Cli.refusal("serve", WireWalker.SERVER, "-o", folder()))
          .contains("another server");
      first.close();
    }
    // An entry that the kill cut short.
    Files.write(
        folder().resolve("state/journal"),
        ByteBuffer.allocate(15).putInt(90).putInt(~90).array(),
        StandardOpenOption.APPEND);
    try (ServerProcess second = new ServerProcess(folder(), WireWalker.SERVER);
        WireWalker walker = new WireWalker(folder()).join(7)) {
      assertThat(walker.acknowledged()).isEqualTo(499);
      walker.send(300, 800, WireWalker::inWell);
      walker.await(799);
      assertThat(second.stop().get("stored_samples").number()).isEqualTo(800);
    }
    Path colvar = folder().resolve("COLVAR");
    assertThat(Text.gap(Text.column(colvar, "time"), Fields.of(800, step -> 0.01 * step)))
        .isLessThan(1e-9);
    assertThat(
            Text.gap(Text.column(colvar, "x"), Fields.of(800, step -> WireWalker.inWell(step)[0])))
        .isLessThan(1e-8);
  }

  @Test
  void damageAndOtherSettingsAreRefused() throws Exception {
    try (Server server = server("x>0.8").start()) {
      store(1, 0, 100);
      store(1, 100, 200);
      assertThat(server.stop().number("stored_samples")).isEqualTo(200);
    }
    assertThatThrownBy(server("x>0.5")::start)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("has the target 'x>0.8'");
    Path journal = folder().resolve("state/journal");
    byte[] bytes = Files.readAllBytes(journal);
    // A plan may follow the second batch, so the damage goes where one of its samples is.
    byte[] sample = ByteBuffer.allocate(8).putDouble(WireWalker.inWell(150)[0]).array();
    bytes[new String(bytes, ISO_8859_1).indexOf(new String(sample, ISO_8859_1))] ^= 1;
    Files.write(journal, bytes);
    assertThatThrownBy(server("x>0.8")::start)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("is damaged at byte");
    try (Server server = server("x>0.8").force(true).start()) {
      assertThat(server.stop().number("stored_samples")).isEqualTo(100);
    }
  }

  @Test
  void boundedCvNeedsItsRange() throws Exception {
    try (Server server = OptimalBias.toward("x>0.8").server(Run.ofWalkers(), folder()).start();
        WireWalker walker = new WireWalker(folder()).join(1)) {
      assertThat(walker.refusal()).contains("needs its range", "range()");
      assertThat(server.stop().number("stored_samples")).isZero();
    }
  }

  @Test
  void usersFilesAreKept() throws Exception {
    Text.write(folder().resolve("COLVAR"), "mine");
    assertThatThrownBy(server("x>0.8")::start)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("did not write");
    try (Server server = server("x>0.8").force(true).start()) {
      store(1, 0, 10);
      assertThat(server.stop().warnings()).anyMatch(warning -> warning.contains("bck.0.COLVAR"));
    }
    assertThat(folder().resolve("bck.0.COLVAR")).hasContent("mine");
  }
}
