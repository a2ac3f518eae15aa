package peer;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** One row of a problem, or the whole of it. */
record Json(JsonObject object) {
    static Json read(String path) throws IOException {
        return new Json(JsonParser.parseString(Files.readString(Path.of(path))).getAsJsonObject());
    }

    int integer(String field) {
        return object.get(field).getAsInt();
    }

    double number(String field) {
        return object.get(field).getAsDouble();
    }

    String text(String field) {
        return object.get(field).getAsString();
    }

    List<String> texts(String field) {
        return object.getAsJsonArray(field).asList().stream().map(JsonElement::getAsString).toList();
    }

    Json row(String field) {
        return new Json(object.getAsJsonObject(field));
    }

    List<Json> rows(String table) {
        return object.getAsJsonArray(table).asList().stream().map(row -> new Json(row.getAsJsonObject())).toList();
    }

    /** Makes an object of each row and its index, and keeps the rows' order. */
    <T> Map<String, T> byId(String table, BiFunction<Json, Integer, T> create) {
        var objects = new LinkedHashMap<String, T>();
        for (var row : rows(table)) objects.put(row.text("id"), create.apply(row, objects.size()));
        return objects;
    }
}
