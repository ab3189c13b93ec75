package dev.cdt.engine.result;

import java.util.Map;

/** What it takes to repeat an analysis. */
public final class Provenance {
    private final Fields fields;

    Provenance(Fields fields) {
        this.fields = fields;
    }

    public long seed() {
        return Long.parseLong(fields.text("seed"));
    }

    /** The versions of "cdt", "java" and each plugin that ran. */
    public Map<String, String> versions() {
        return fields.dictionary("versions");
    }

    /** Every setting in force, defaults included. */
    public Map<String, String> options() {
        return fields.dictionary("options");
    }

    /** Choices made from the data, such as defaults that scale with the rows. */
    public Map<String, String> notes() {
        return fields.dictionary("notes");
    }

    /** What the caller recorded. The command line gives "input", "sha256" and "command". */
    public Map<String, String> source() {
        return fields.dictionary("source");
    }
}
