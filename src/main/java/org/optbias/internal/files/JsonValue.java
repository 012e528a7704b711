package org.optbias.internal.files;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;

/**
 * A parsed JSON value that checks its type on access.
 *
 * @param value a map, a list, a string, a number, a boolean or null
 * @param place the file and the path within it, for messages
 */
public record JsonValue(@Nullable Object value, String place) {
  /** The entry of an object; its value is null if the key is absent. */
  public JsonValue get(String key) {
    return new JsonValue(as(Map.class, "an object").get(key), place + ": " + key);
  }

  /** The keys of an object. */
  public List<String> keys() {
    Map<?, ?> map = as(Map.class, "an object");
    return map.keySet().stream().map(String::valueOf).toList();
  }

  /** The items of an array. */
  public List<JsonValue> items() {
    List<?> items = as(List.class, "an array");
    return items.stream().map(item -> new JsonValue(item, place)).toList();
  }

  /** One item of an array; its value is null if the array is too short. */
  public JsonValue item(int index) {
    List<?> items = as(List.class, "an array");
    return new JsonValue(index < items.size() ? items.get(index) : null, place);
  }

  public boolean isNull() {
    return value == null;
  }

  public double number() {
    return as(Number.class, "a number").doubleValue();
  }

  /** The number, or NaN for null. */
  public double numberOrNan() {
    return isNull() ? Double.NaN : number();
  }

  public double[] numbers() {
    return items().stream().mapToDouble(JsonValue::number).toArray();
  }

  public String text() {
    return as(String.class, "a string");
  }

  public List<String> texts() {
    return items().stream().map(JsonValue::text).toList();
  }

  public boolean flag() {
    return as(Boolean.class, "true or false");
  }

  private <T> T as(Class<T> type, String description) {
    if (value == null || !type.isInstance(value)) {
      throw new InputException(
          place + " must be " + description + "; restore the file or write it again");
    }
    return type.cast(value);
  }
}
