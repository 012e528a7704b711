package org.optbias.testing;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;

/** Headless Chromium, driven through its DevTools protocol. It can resolve no host's name. */
public final class Browser implements AutoCloseable {
  /** The widths of a desktop's window and of a phone, in pixels. */
  public static final List<Integer> WIDTHS = List.of(1280, 375);

  private static final int PATIENCE_SECONDS = 180;

  /** Waits for the figures, and lists what is wrong with the layout. */
  private static final String LOOK =
      """
      (async () => {
        for (let k = 0; k < 1200 && !document.querySelector("figure svg"); k++) {
          await new Promise(resume => setTimeout(resume, 50));
        }
        const faults = document.querySelector("figure svg") ? [] : ["no figure"];
        if (document.documentElement.scrollWidth > %d) {
          faults.push("wider than the window");
        }
        for (const text of document.querySelectorAll("svg text")) {
          const own = text.getBoundingClientRect();
          const sheet = text.ownerSVGElement.getBoundingClientRect();
          if (own.left < sheet.left - 1 || own.right > sheet.right + 1 || own.top < sheet.top - 1
              || own.bottom > sheet.bottom + 1) {
            faults.push("cut off: " + text.textContent);
          }
        }
        return [...faults, ...document.body.innerText.match(/.*\\b(NaN|Infinity|undefined)\\b.*/g) ?? []];
      })()
      """;

  private final Process process;
  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final List<JsonValue> events = new ArrayList<>();
  private final WebSocket socket;
  private String session;
  private int calls;

  /** Starts one with its profile in a folder; the test is skipped if there is none to start. */
  public Browser(Path profile) throws IOException, InterruptedException {
    Engines.require("chromium");
    ProcessBuilder chromium =
        new ProcessBuilder(
                "chromium",
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--no-first-run",
                "--no-proxy-server",
                "--hide-scrollbars",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--remote-debugging-port=0",
                "--user-data-dir=" + profile,
                "about:blank")
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    chromium.environment().put("TMPDIR", Files.createDirectories(profile).toString());
    process = chromium.start();
    try {
      socket = connect(profile.resolve("DevToolsActivePort"));
      String target = call("Target.createTarget", "url", "about:blank").get("targetId").text();
      session =
          call("Target.attachToTarget", "targetId", target, "flatten", true)
              .get("sessionId")
              .text();
      for (String domain : List.of("Page", "Runtime", "Log", "Network")) {
        call(domain + ".enable");
      }
    } catch (Throwable failure) {
      close();
      throw failure;
    }
  }

  private WebSocket connect(Path address) throws IOException, InterruptedException {
    List<String> lines = List.of();
    for (int k = 0; k < 10 * PATIENCE_SECONDS && lines.size() < 2 && process.isAlive(); k++) {
      Thread.sleep(100);
      lines = Files.exists(address) ? Files.readAllLines(address) : lines;
    }
    Engines.assume(lines.size() == 2, "chromium does not run here");
    StringBuilder message = new StringBuilder();
    return HttpClient.newBuilder()
        .proxy(HttpClient.Builder.NO_PROXY)
        .build()
        .newWebSocketBuilder()
        .buildAsync(
            URI.create("ws://127.0.0.1:" + lines.get(0) + lines.get(1)),
            new WebSocket.Listener() {
              @Override
              public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
                message.append(part);
                if (last) {
                  messages.add(message.toString());
                  message.setLength(0);
                }
                from.request(1);
                return null;
              }
            })
        .join();
  }

  private JsonValue call(String method, Object... parameters) throws InterruptedException {
    int id = ++calls;
    Map<String, Object> request =
        new HashMap<>(Map.of("id", id, "method", method, "params", Json.object(parameters)));
    if (session != null) {
      request.put("sessionId", session);
    }
    socket.sendText(Json.text(request), true).join();
    JsonValue answer = await(message -> message.get("id").numberOrNan() == id);
    if (!answer.get("error").isNull()) {
      throw new AssertionError(method + ": " + Json.text(answer.value()));
    }
    return answer.get("result");
  }

  private JsonValue await(Predicate<JsonValue> wanted) throws InterruptedException {
    while (true) {
      JsonValue message =
          Json.parse(
              Objects.requireNonNull(
                  messages.poll(PATIENCE_SECONDS, TimeUnit.SECONDS), "chromium is silent"),
              "chromium");
      events.add(message);
      if (wanted.test(message)) {
        return message;
      }
    }
  }

  /**
   * Opens a page, and lists its faults: messages on the console, requests for anything but itself
   * or its own server, and text that is cut off or shows no number where it should.
   */
  public List<String> faults(String url, int width) throws InterruptedException {
    call(
        "Emulation.setDeviceMetricsOverride",
        "width",
        width,
        "height",
        800,
        "deviceScaleFactor",
        1,
        "mobile",
        false);
    events.clear();
    call("Page.navigate", "url", url);
    Predicate<JsonValue> loaded =
        event -> "Page.loadEventFired".equals(event.get("method").value());
    if (events.stream().noneMatch(loaded)) {
      await(loaded);
    }
    List<String> faults = new ArrayList<>(evaluate(LOOK.formatted(width)).texts());
    String own =
        url.startsWith("http") ? url.substring(0, url.indexOf('/', "http://".length()) + 1) : url;
    for (JsonValue event : events) {
      String method = String.valueOf(event.get("method").value());
      if (method.matches("Runtime.exceptionThrown|Runtime.consoleAPICalled|Log.entryAdded")) {
        faults.add("console: " + Json.text(event.get("params").value()));
      } else if (method.equals("Network.requestWillBeSent")) {
        String asked = event.get("params").get("request").get("url").text();
        if (!asked.startsWith(own) && !asked.startsWith("data:")) {
          faults.add("request: " + asked);
        }
      }
    }
    return faults;
  }

  /** The value of a script on the open page. */
  public JsonValue evaluate(String script) throws InterruptedException {
    return call(
            "Runtime.evaluate", "expression", script, "awaitPromise", true, "returnByValue", true)
        .get("result")
        .get("value");
  }

  /** Saves a picture of the whole of the open page. */
  public void screenshot(Path file) throws IOException, InterruptedException {
    Files.write(
        file,
        Base64.getDecoder()
            .decode(
                call("Page.captureScreenshot", "captureBeyondViewport", true).get("data").text()));
  }

  /** Ends the browser and the processes that it started. */
  @Override
  public void close() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroy();
    process.onExit().completeOnTimeout(process, 20, TimeUnit.SECONDS).join();
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
  }
}
