package dev.cdt.testsupport;

import java.util.List;
import java.util.Locale;

/** Results that each release wrote for a simulated table. They are never rewritten: every release must open them. */
public enum Released {
    VALIDATED,
    PAPER,
    TEACHERS,
    RULEFIT,
    OBSERVATIONAL,
    CLUSTERED,
    BINARY,
    NONE,
    WHOLE("0.2.0/"),
    CENSORED("0.2.0/"),
    ARMS("0.2.0/"),
    POLICY("0.2.0/"),
    TARGET("0.2.0/"),
    CAVEAT("0.2.0/"),
    UNDIVIDED("0.2.0/");

    private final String folder;

    /** Of release 0.1.0. */
    Released() {
        this("");
    }

    Released(String folder) {
        this.folder = folder;
    }

    /** The table as CSV. It has categories, dates, blank cells, and -999 as a marker of missing values. */
    public String table() {
        return read("simulated.csv");
    }

    /** The text of result.json. */
    public String json() {
        return read(name().toLowerCase(Locale.ROOT) + ".json");
    }

    /**
     * The columns that the release's {@code cdt apply} added to the table, as lines of CSV with a header. Of release
     * 0.1.0, only "subgroup" was kept.
     */
    public List<String> labels() {
        return read(name().toLowerCase(Locale.ROOT) + ".labels").lines().toList();
    }

    private String read(String name) {
        return Reference.text("/released/" + folder + name);
    }
}
