package dev.cdt.engine.run;

import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.plugin.Plugins;
import java.util.List;
import java.util.stream.Stream;

/**
 * What --teacher names: one teacher, or a stack of several.
 *
 * @param teachers those that it may consist of; the first is kept whatever it costs
 */
public record Candidate(String name, List<String> teachers) {
    /** A plugin keeps its id, even if that is a stack's name. */
    public static Candidate named(String name, Plugins plugins) {
        List<String> installed = plugins.ids(Teacher.class);
        if (installed.contains(name)
                || !List.of(Defaults.STACK, Defaults.TEACHER).contains(name)) {
            return new Candidate(name, List.of(name));
        }
        List<String> members = Stream.concat(
                        Defaults.QUICK_TEACHERS.stream(),
                        name.equals(Defaults.STACK) ? installed.stream() : Stream.empty())
                .filter(installed::contains)
                .distinct()
                .toList();
        return new Candidate(name, members.isEmpty() ? Defaults.QUICK_TEACHERS : members);
    }

    public boolean isStack() {
        return !teachers.contains(name);
    }

    /** With only some of its teachers. A stack of one is that teacher. */
    public Candidate with(List<String> kept) {
        return new Candidate(kept.size() == 1 ? kept.get(0) : name, kept);
    }
}
