package dev.cdt.engine.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Brings a stored document to the newest format. No other code knows that there were earlier ones. */
final class Migration {
    private Migration() {}

    /** A copy with every field that its version lacks, at the value that means what the stored result meant. */
    static Map<String, ?> upgrade(Map<String, ?> stored, long version) {
        Map<String, @Nullable Object> document = new LinkedHashMap<>(stored);
        if (version < 3) {
            document.putIfAbsent("estimand", Map.of("kind", "difference", "target", "all"));
            document.putIfAbsent("caveats", List.of());
            document.put("accepted", List.of());
            document.put("settled", List.of());
            StoredColumns.upgrade(document);
        }
        return document;
    }
}
