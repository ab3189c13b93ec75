package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;
import java.util.Map;

/** What it takes to repeat an analysis. */
public final class Provenance {
    private final Format.Provenance fields;

    Provenance(Format.Provenance fields) {
        this.fields = fields;
    }

    public long seed() {
        return Long.parseLong(fields.seed());
    }

    /** The versions of "cdt", "java" and each plugin that ran. */
    public Map<String, String> versions() {
        return fields.versions();
    }

    /** Every setting in force, defaults included. */
    public Map<String, String> options() {
        return fields.options();
    }

    /** Choices made from the data, such as defaults that scale with the rows. */
    public Map<String, String> notes() {
        return fields.notes();
    }

    /** What the caller recorded. The command line gives "input", "sha256" and "command". */
    public Map<String, String> source() {
        return fields.source();
    }
}
