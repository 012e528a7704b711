package org.optbias.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.optbias.testing.Text;

/** A JSON document by paths such as {@code .basins[].depth}, without the product's own reader. */
final class JsonPaths {
  private final Set<String> keys = new TreeSet<>();
  private final Map<String, List<String>> values = new TreeMap<>();

  JsonPaths(String text) {
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      parser.nextToken();
      add(parser, "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonPaths read(Path file) {
    return new JsonPaths(Text.read(file));
  }

  private void add(JsonParser parser, String path) throws IOException {
    JsonToken token = parser.currentToken();
    keys.add(path);
    if (token == JsonToken.START_OBJECT) {
      keys.add(path + " as an object");
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String name = parser.currentName();
        parser.nextToken();
        add(parser, path + "." + name);
      }
    } else if (token == JsonToken.START_ARRAY) {
      keys.add(path + " as an array");
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        add(parser, path + "[]");
      }
    } else {
      values.computeIfAbsent(path, first -> new ArrayList<>()).add(parser.getText());
      if (token != JsonToken.VALUE_NULL) {
        keys.add(
            path + " as a " + (token.isNumeric() ? "number" : token.isBoolean() ? "flag" : "text"));
      }
    }
  }

  /** All values at a path, as they are written. */
  List<String> values(String path) {
    assertThat(values).containsKey(path);
    return values.get(path);
  }

  double[] numbers(String path) {
    return values(path).stream().mapToDouble(Double::parseDouble).toArray();
  }

  double number(String path) {
    assertThat(values(path)).hasSize(1);
    return numbers(path)[0];
  }

  /**
   * Asserts that every key of an earlier document is here, with the same kind of value. Keys may be
   * added, and messages may come and go.
   */
  void assertKeeps(JsonPaths earlier) {
    assertThat(earlier.keys)
        .filteredOn(key -> !keys.contains(key) && !key.matches("\\.(notes|warnings)\\[].*"))
        .as("released keys that are gone")
        .isEmpty();
  }
}
