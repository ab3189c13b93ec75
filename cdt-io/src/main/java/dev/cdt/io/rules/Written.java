package dev.cdt.io.rules;

import dev.cdt.engine.pipeline.UnitCheck;
import dev.cdt.engine.result.Result;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.value.Numbers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How the analysis's file wrote a column, where a table does not keep that. A result's source records it. */
public final class Written {
    private static final String HEADER = "header.";

    private Written() {}

    /** The entries of an analysis's source for these columns of a file, whose reader gave these warnings. */
    public static Map<String, String> asSource(List<String> names, RowSource file, List<String> warnings) {
        Map<String, String> source = new LinkedHashMap<>();
        for (String name : names) {
            if (!file.spelling(name).equals(name)) {
                source.put(HEADER + name, file.spelling(name));
            }
            if (warnings.contains(Numbers.percentNote(name))) {
                source.put(UnitCheck.PERCENT + name, "true");
            }
        }
        return source;
    }

    /** A feature's name as a database that loaded the file has it: with its line breaks, for example. */
    public static String header(Result result, String feature) {
        return result.provenance().source().getOrDefault(HEADER + feature, feature);
    }
}
