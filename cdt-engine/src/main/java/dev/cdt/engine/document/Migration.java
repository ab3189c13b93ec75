package dev.cdt.engine.document;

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
            if (document.get("estimand") instanceof Map<?, ?> estimand) {
                document.put("estimand", StoredColumns.with(estimand, Map.of("scale", "difference")));
            }
            document.putIfAbsent("caveats", List.of());
            document.put("accepted", List.of());
            document.put("settled", List.of());
            document.put("columns", List.of());
            document.put("teachers", List.of());
            if (document.get("arms") instanceof List<?> arms) {
                document.put(
                        "arms",
                        arms.stream()
                                .map(arm -> arm instanceof Map<?, ?> own
                                        ? StoredColumns.with(own, Map.of("teachers", List.of()))
                                        : arm)
                                .toList());
            }
            StoredColumns.upgrade(document);
            boolean heldOut = !(document.get("rows") instanceof Map<?, ?> rows
                    && rows.get("holdout") instanceof Number count
                    && count.longValue() == 0);
            document.put("origin", heldOut ? "training" : document.get("evidence") != null ? "search" : "none");
            if (document.get("evidence") instanceof Map<?, ?> evidence && evidence.get("p") instanceof Number p) {
                document.put(
                        "evidence",
                        StoredColumns.with(
                                evidence,
                                Map.of(
                                        "sources",
                                        List.of(Map.of("source", "covariates", "p", p)),
                                        "teachers",
                                        List.of())));
            }
            if (document.get("validation") instanceof Map<?, ?> validation) {
                document.put("validation", StoredColumns.with(validation, Map.of("mayUseAllRows", false)));
            }
        }
        return document;
    }
}
