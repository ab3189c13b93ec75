package dev.cdt.spark.labels;

import dev.cdt.api.data.Column;
import dev.cdt.engine.result.Result;
import dev.cdt.io.Labeller;
import dev.cdt.io.ResultFile;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The simulated files of these tests, and what {@code cdt apply} makes of a file. */
final class Labels {
    private static final Pattern LAST_TWO_CELLS = Pattern.compile(",\"?([\\d;]*)\"?,[-\\d.]*\\n");

    private Labels() {}

    static Path file(String name) {
        return Prerequisites.root().resolve("cdt-spark/src/test/resources/labels/" + name);
    }

    /** What release 0.1.0 made of the file with this stem. */
    static Result released(String stem) {
        return ResultFile.read(file(stem + ".json"));
    }

    /** A released document in the newest format, so that it is read as it stands. */
    static Map<String, Object> current(Map<String, Object> released) {
        Map<String, Object> document = new HashMap<>(released);
        document.putAll(Map.of(
                "formatVersion",
                3,
                "origin",
                "training",
                "estimand",
                Map.of("kind", "difference", "target", "all", "scale", "difference")));
        List.of("accepted", "caveats", "settled", "teachers", "columns")
                .forEach(field -> document.put(field, List.of()));
        document.put("validation", null);
        return document;
    }

    static List<String> applied(Result result, Path file) throws IOException {
        StringWriter out = new StringWriter();
        Labeller.of(result).label(file, out);
        return LAST_TWO_CELLS
                .matcher(out.toString())
                .results()
                .map(cells -> cells.group(1))
                .toList();
    }

    static List<String> texts(Column column) {
        return IntStream.range(0, column.size()).mapToObj(column::text).toList();
    }
}
