package dev.cdt.sim.summary;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lays a table out as plain text. */
public final class Columns {
    private Columns() {}

    public static String lines(List<String> sentences) {
        return sentences.stream().map(sentence -> sentence + "\n").collect(Collectors.joining());
    }

    public static String align(List<List<String>> lines) {
        int[] widths = new int[lines.get(0).size()];
        Arrays.setAll(
                widths,
                j -> lines.stream().mapToInt(line -> line.get(j).length()).max().orElseThrow());
        StringBuilder text = new StringBuilder();
        for (List<String> line : lines) {
            String padded = IntStream.range(0, widths.length)
                    .mapToObj(j -> line.get(j).replaceAll("\\p{Cc}", " ")
                            + " ".repeat(widths[j] - line.get(j).length()))
                    .collect(Collectors.joining("  "));
            text.append(padded.stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
