package dev.cdt.engine.document;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The step of {@link Migration} for what formats 1 and 2 said of a column only in a warning. */
final class StoredColumns {
    private static final String UNSAMPLED = " has categories that the training sample lacks.";
    private static final String PERCENT = " is read in percent:";

    private StoredColumns() {}

    /** A damaged part is left as it is, for {@link Codec} to name. */
    static void upgrade(Map<String, @Nullable Object> document) {
        if (!(document.get("features") instanceof List<?> features
                && document.get("warnings") instanceof List<?> warnings)) {
            return;
        }
        Map<Object, Object> percentages = new LinkedHashMap<>();
        List<@Nullable Object> upgraded = new ArrayList<>();
        for (Object each : features) {
            if (each instanceof Map<?, ?> feature && feature.get("name") instanceof String name) {
                upgraded.add(with(feature, Map.of("hasUnlisted", says(warnings, name, UNSAMPLED))));
                if (says(warnings, name, PERCENT)) {
                    percentages.put("percent." + name, "true");
                }
            } else {
                upgraded.add(each);
            }
        }
        document.put("features", upgraded);
        if (document.get("provenance") instanceof Map<?, ?> provenance
                && provenance.get("source") instanceof Map<?, ?> source) {
            document.put("provenance", with(provenance, Map.of("source", with(source, percentages))));
        }
    }

    /** The reader cut a long name at 60 characters. */
    private static boolean says(List<?> warnings, String name, String remark) {
        String cut = name.length() > 60 ? name.substring(0, 60) + "..." : name;
        return warnings.stream()
                .map(String::valueOf)
                .anyMatch(warning -> warning.startsWith("Column \"" + name + '"' + remark)
                        || warning.startsWith("Column \"" + cut + '"' + remark));
    }

    static Map<?, ?> with(Map<?, ?> object, Map<?, ?> more) {
        Map<Object, @Nullable Object> copy = new LinkedHashMap<>(object);
        copy.putAll(more);
        return copy;
    }
}
