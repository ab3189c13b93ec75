package dev.cdt.io.output;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells cdt's files by how they begin, where no {@link Manifest} lists them: releases up to 0.2.0 kept none. */
final class Signatures {
    private static final int HEAD_BYTES = 1 << 16;
    private static final String RESULT = "\\{\n  \"formatVersion\": %s,\n  \"rows\": \\{";

    /** From a file's name to its beginning. A table's whole header counts, so one with an added column is the user's. */
    private static final Map<String, String> BEGINNINGS = Map.of(
            "result\\.json",
            RESULT.formatted("\\d+"),
            "rows\\.csv",
            "row,split,subgroup(,teacher_effect[^,\n]*|,\"teacher_effect[^\n]*\")*(,action)?\n",
            "subgroups\\.csv",
            "subgroup,rule(,arm)?,treated,control,estimate,se,lower,upper"
                    + "(,contrast,contrast_se,contrast_lower,contrast_upper,contrast_p)?"
                    + "(,treated_events,control_events,treated_mean,control_mean"
                    + ",hazard_ratio,hazard_ratio_lower,hazard_ratio_upper)?(,scale)?"
                    + "(,assignment,assignment_se,assignment_lower,assignment_upper,compliance,compliance_se,compliance_lower,compliance_upper)?(,action)?\n",
            "planned\\.csv",
            PlannedTable.HEADER + "\n",
            "report\\.html",
            "(?s)<!DOCTYPE html>\n<html lang=\"en\">\n.*<p class=\"kind\">Causal distillation tree</p>",
            "charts/\\w+\\.svg",
            "<\\?xml version=\"1.0\" encoding=\"UTF-8\"\\?>\n<svg viewBox=\"0 -[^\"]+\" width=\"[^\"]+\" height=\"[^\"]+\""
                    + " font-family=\"Arial, Helvetica, 'Liberation Sans', sans-serif\" font-size=\"12\""
                    + " text-rendering=\"geometricPrecision\" role=\"img\"");

    private Signatures() {}

    static boolean matches(String name, Place file) throws IOException {
        for (Map.Entry<String, String> kind : BEGINNINGS.entrySet()) {
            if (name.matches(kind.getKey())) {
                return begins(file, kind.getValue());
            }
        }
        return false;
    }

    /** Whether it is a result in a format of those releases. */
    static boolean isReleasedResult(Place file) throws IOException {
        return begins(file, RESULT.formatted("[12]"));
    }

    private static boolean begins(Place file, String pattern) throws IOException {
        try (InputStream in = file.open()) {
            String head = new String(in.readNBytes(HEAD_BYTES), StandardCharsets.UTF_8);
            return Pattern.compile(pattern).matcher(head).lookingAt();
        }
    }
}
