package org.optbias.internal.live.protocol;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import org.optbias.InputException;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;

/**
 * The contents of the connection file.
 *
 * @param address where walkers find the server
 * @param port its port
 * @param token what they must show
 */
public record ConnectionFile(String address, int port, Token token) {
  public static final String FILE = "connection";

  private static final Set<PosixFilePermission> PRIVATE =
      PosixFilePermissions.fromString("rw-------");

  /** A server on all interfaces is known by its host's name. */
  public static ConnectionFile of(String host, InetSocketAddress bound, Token token)
      throws IOException {
    return new ConnectionFile(
        bound.getAddress().isAnyLocalAddress() ? InetAddress.getLocalHost().getHostName() : host,
        bound.getPort(),
        token);
  }

  /**
   * What an earlier server left, if nobody else could read it. Using it again keeps tunnels
   * working.
   */
  public static Optional<ConnectionFile> earlier(Path folder) throws IOException {
    Path file = folder.resolve(FILE);
    try {
      if (!Files.isRegularFile(file) || !PRIVATE.containsAll(Files.getPosixFilePermissions(file))) {
        return Optional.empty();
      }
      JsonValue json = Json.read(file);
      return Optional.of(
              new ConnectionFile(
                  json.get("address").text(),
                  (int) json.get("port").number(),
                  new Token(json.get("token").text())))
          .filter(
              found ->
                  found.token.text().matches("[0-9a-f]{48}")
                      && found.port > 0
                      && found.port < 65_536);
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** The status page, without the token. */
  String site() {
    return "http://" + (address.contains(":") ? "[" + address + "]" : address) + ":" + port + "/";
  }

  public String url() {
    return site() + "?token=" + token.text();
  }

  /** Writes the file, which at no moment is readable by others. */
  public void write(Path folder) throws IOException {
    Path draft =
        Files.createTempFile(
            folder, ".optbias-", ".tmp", PosixFilePermissions.asFileAttribute(PRIVATE));
    Files.writeString(
        draft,
        Json.text(
            Json.object("address", address, "port", port, "token", token.text(), "url", url())));
    Files.move(draft, folder.resolve(FILE), StandardCopyOption.ATOMIC_MOVE);
  }
}
