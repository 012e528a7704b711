import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Packs the Python package and the jar as a wheel (PEP 427), so that the build needs no Python.
 * Maven runs it in the checkout as {@code java Wheel.java VERSION FOLDER}, where that folder has
 * the jar and gets the wheel.
 */
final class Wheel {
  private static final Path PYTHON = Path.of("src/main/python");
  private static final String TAG = "py3-none-any";

  private Wheel() {}

  public static void main(String[] args) throws IOException, NoSuchAlgorithmException {
    String version = args[0].replace("-SNAPSHOT", ".dev0");
    Path folder = Path.of(args[1]);
    String info = "optbias-" + version + ".dist-info/";
    Map<String, byte[]> files = sources();
    files.put("optbias/optbias-cli.jar", Files.readAllBytes(folder.resolve("optbias-cli.jar")));
    files.put(
        info + "METADATA",
        bytes(Files.readString(PYTHON.resolve("METADATA")).replace("@VERSION@", version)));
    files.put(
        info + "WHEEL",
        bytes("Wheel-Version: 1.0\nGenerator: optbias\nRoot-Is-Purelib: true\nTag: " + TAG + "\n"));
    files.put(
        info + "entry_points.txt", bytes("[console_scripts]\noptbias = optbias.__main__:main\n"));
    files.put(info + "LICENSE", Files.readAllBytes(Path.of("LICENSE")));
    files.put(info + "RECORD", bytes(checksums(files) + info + "RECORD,,\n"));
    Path wheel = folder.resolve("optbias-" + version + "-" + TAG + ".whl");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(wheel))) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    }
  }

  private static Map<String, byte[]> sources() throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    try (Stream<Path> tree = Files.walk(PYTHON.resolve("optbias"))) {
      for (Path file : tree.sorted().toList()) {
        String name = PYTHON.relativize(file).toString().replace('\\', '/');
        if (name.endsWith(".py") || name.endsWith("/py.typed")) {
          files.put(name, Files.readAllBytes(file));
        }
      }
    }
    return files;
  }

  private static String checksums(Map<String, byte[]> files) throws NoSuchAlgorithmException {
    StringBuilder lines = new StringBuilder();
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(file.getValue());
      String hash = Base64.getUrlEncoder().withoutPadding().encodeToString(digest);
      lines.append(file.getKey() + ",sha256=" + hash + "," + file.getValue().length + "\n");
    }
    return lines.toString();
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
