package dev.cdt.report.markup;

import java.util.List;

/** An HTML or SVG element. All text enters the markup through here, and is escaped on the way. */
public final class Tag {
    private final String name;
    private final StringBuilder attributes = new StringBuilder();
    private final StringBuilder content = new StringBuilder();

    public Tag(String name) {
        this.name = name;
    }

    /** An HTML element of this text. */
    public static Tag of(String name, String text) {
        return new Tag(name).prose(text);
    }

    public Tag with(String attribute, String value) {
        attributes
                .append(' ')
                .append(attribute)
                .append("=\"")
                .append(Text.escape(value))
                .append('"');
        return this;
    }

    /** A length, to a tenth of a pixel. */
    public Tag with(String attribute, double value) {
        return with(attribute, length(value));
    }

    public static String length(double value) {
        long tenths = Math.round(10 * value);
        return tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString(tenths / 10.0);
    }

    /** Adds text to HTML. Right-to-left names are set apart by markup, so that copied text gains no hidden marks. */
    public Tag prose(String text) {
        content.append(Text.isolate(text, "<bdi dir=\"rtl\">", "</bdi>"));
        return this;
    }

    /** Adds text where no markup is allowed. A left-to-right mark ends each right-to-left name. */
    public Tag plain(String text) {
        content.append(Text.isolate(text, "", "&#x200E;"));
        return this;
    }

    /** Adds the child as it is now. */
    public Tag add(Tag child) {
        content.append(child);
        return this;
    }

    public Tag addAll(List<Tag> children) {
        children.forEach(child -> content.append('\n').append(child));
        return this;
    }

    @Override
    public String toString() {
        return "<" + name + attributes + ">" + content + "</" + name + ">";
    }
}
