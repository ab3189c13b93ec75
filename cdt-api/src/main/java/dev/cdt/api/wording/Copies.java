package dev.cdt.api.wording;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A teacher competes with itself as numbered copies: script_1, script_2. No plugin's own id has an underscore. A copy has
 * the original's options, and then its own.
 */
public final class Copies {
    private Copies() {}

    /** The id that this one is a copy of, or itself. */
    public static String original(String id) {
        return id.replaceFirst("_[1-9][0-9]{0,3}$", "");
    }

    /** The copies of a teacher that these options, such as script_1.file, are set for; or if none, the teacher alone. */
    public static List<String> of(String id, Collection<String> options) {
        List<String> copies = options.stream()
                .map(option -> option.split("\\.", 2)[0])
                .filter(owner -> !owner.equals(id) && original(owner).equals(id))
                .distinct()
                .sorted()
                .toList();
        return copies.isEmpty() ? List.of(id) : copies;
    }

    /** The options that give one value to the teacher, or each of several to a copy. */
    public static Map<String, String> options(String id, String option, List<?> values) {
        Map<String, String> options = new LinkedHashMap<>();
        for (Object value : values) {
            options.put(id + (values.size() == 1 ? "" : "_" + (options.size() + 1)) + "." + option, value.toString());
        }
        return options;
    }
}
