package dev.cdt.report.markup;

import java.util.List;
import java.util.Optional;

/** A headed part of the page, built from the top down. */
public final class Section {
    /** A longer figure, such as an interval in the billions, may take two lines. */
    private static final int LONGEST_UNBROKEN = 26;

    private final Tag section;

    public Section(String id, String heading) {
        section = new Tag("section").with("id", id).add(Tag.of("h2", heading));
    }

    public Section add(Tag part) {
        section.addAll(List.of(part));
        return this;
    }

    public Section heading(String text) {
        return add(Tag.of("h3", text));
    }

    public Section paragraph(String text) {
        return add(Tag.of("p", text));
    }

    /** How to read what is above. */
    public Section note(String text) {
        return add(Tag.of("p", text).with("class", "note"));
    }

    /** Adds a part that scrolls sideways if it is wider than the page. */
    public Section wide(Tag part) {
        return add(scrolling(part));
    }

    /** Adds the drawing, if there is one. */
    public Section figure(Optional<Tag> drawing, String caption) {
        drawing.ifPresent(svg -> add(new Tag("figure").add(scrolling(svg)).add(Tag.of("figcaption", caption))));
        return this;
    }

    public Section table(int wordColumns, List<String> header, List<List<String>> rows) {
        return wide(tableOf(wordColumns, header, rows));
    }

    /** A table whose first line is its header. */
    public Section table(int wordColumns, List<List<String>> lines) {
        return table(wordColumns, lines.get(0), lines.subList(1, lines.size()));
    }

    /** A table whose first {@code wordColumns} columns are words, and the rest figures. */
    public static Tag tableOf(int wordColumns, List<String> header, List<List<String>> rows) {
        List<Tag> body =
                rows.stream().map(cells -> row("td", wordColumns, cells)).toList();
        return new Tag("table")
                .add(new Tag("thead").add(row("th", wordColumns, header)))
                .add(new Tag("tbody").addAll(body));
    }

    public Tag toTag() {
        return section;
    }

    private static Tag scrolling(Tag part) {
        return new Tag("div").with("class", "wide").add(part);
    }

    private static Tag row(String element, int wordColumns, List<String> cells) {
        Tag row = new Tag("tr");
        for (int j = 0; j < cells.size(); j++) {
            String figure = cells.get(j).length() > LONGEST_UNBROKEN ? "long" : "";
            String kind = j >= wordColumns ? figure : j == wordColumns - 1 || !figure.isEmpty() ? "words" : "key";
            Tag cell = Tag.of(element, cells.get(j));
            row.add(kind.isEmpty() ? cell : cell.with("class", kind));
        }
        return row;
    }
}
