package dev.cdt.io.stata;

import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Header;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.Limits;
import dev.cdt.io.source.RowSource;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of a Stata file. Long strings and value labels follow the data, so they are fetched first. */
public final class StataSource implements RowSource {
    private static final Cell ALIAS = Cell.unreadable(
            "an alias, whose values are in another frame. Copy them in Stata with \"frunalias\", or leave the column out with --exclude.");

    /** A long string is filed under the variable and observation in which it first came. */
    private record StringKey(long variable, long observation) {}

    private final Bytes in;
    private final Layout layout;
    private final long[] offsets;
    private final long dataStart;
    private final Map<StringKey, byte[]> longStrings = new HashMap<>();
    /** Where each code's label starts in its set's text, which is decoded only for a column that is read. */
    private final Map<String, Map<Integer, Integer>> labelSets = new HashMap<>();

    private final Map<String, byte[]> labelTexts = new HashMap<>();
    private long row;

    private StataSource(Bytes in) throws IOException {
        this.in = in;
        this.layout = new Layout(in);
        this.dataStart = in.position();
        this.offsets = new long[layout.variables.size() + 1];
        for (int j = 1; j < offsets.length; j++) {
            Variable variable = layout.variables.get(j - 1);
            in.require(variable.width() > 0 || (variable.type() == Variable.ALIAS && layout.format >= 120));
            offsets[j] = offsets[j - 1] + variable.width();
        }
        in.require(rowWidth() > 0 && layout.rows >= 0 && layout.rows <= in.remaining() / rowWidth());
        in.skip(layout.rows * rowWidth());
        layout.tag("</data><strls>");
        while (layout.isTagged() && in.accept("GSO")) {
            readLongString();
        }
        layout.tag("</strls><value_labels>");
        while (layout.isTagged() ? in.accept("<lbl>") : in.remaining() > 0) {
            readLabelSet();
            layout.tag("</lbl>");
        }
        layout.tag("</value_labels></stata_dta>");
    }

    public static RowSource open(Input input, @Nullable Charset encoding) throws IOException {
        Bytes in = new Bytes(input.asFile(), input.name(), encoding);
        try {
            return new StataSource(in);
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    private long rowWidth() {
        return offsets[offsets.length - 1];
    }

    private void readLongString() throws IOException {
        StringKey key = new StringKey(in.unsigned(4), in.unsigned(layout.format == 117 ? 4 : 8));
        in.skip(1);
        long length = in.unsigned(4);
        in.require(length <= in.remaining());
        Limits.checkCell(length - 1, in.file());
        longStrings.put(key, in.take(length));
    }

    private void readLabelSet() throws IOException {
        long length = in.unsigned(4);
        String name = in.text(layout.nameWidth());
        in.skip(3);
        long count = in.unsigned(4);
        long textLength = in.unsigned(4);
        in.require(length == 8 + 8 * count + textLength && length - 8 <= in.remaining());
        long[] starts = new long[(int) count];
        int[] codes = new int[starts.length];
        for (int i = 0; i < starts.length; i++) {
            starts[i] = in.unsigned(4);
            in.require(starts[i] < textLength);
        }
        for (int i = 0; i < codes.length; i++) {
            codes[i] = (int) in.unsigned(4);
        }
        labelTexts.put(name, in.take(textLength));
        Map<Integer, Integer> labels = new HashMap<>();
        for (int i = 0; i < codes.length; i++) {
            labels.put(codes[i], (int) starts[i]);
        }
        labelSets.put(name, labels);
    }

    @Override
    public List<String> names() {
        return layout.variables.stream()
                .map(variable -> Header.name(variable.name()))
                .toList();
    }

    @Override
    public boolean next() {
        return ++row <= layout.rows;
    }

    @Override
    public Cell cell(int column) throws IOException {
        Variable variable = layout.variables.get(column);
        in.seek(dataStart + (row - 1) * rowWidth() + offsets[column]);
        if (variable.type() <= Variable.LONGEST_STRING) {
            return Cell.text(text(in.take(variable.width()), 0, variable));
        } else if (variable.type() == Variable.LONG_STRING) {
            return Cell.text(text(longString(), 0, variable));
        } else if (variable.type() == Variable.ALIAS) {
            return ALIAS;
        }
        Cell cell = variable.number(in.unsigned(variable.width()));
        if (cell.kind() != Cell.Kind.NUMBER) {
            return cell;
        }
        int code = (int) cell.value();
        Integer start = labelSets.getOrDefault(variable.labelSet(), Map.of()).get(code);
        String label =
                start == null ? "" : text(Objects.requireNonNull(labelTexts.get(variable.labelSet())), start, variable);
        return code == cell.value() && !label.isBlank()
                ? Cell.labelled(code, label)
                : variable.calendar().read(cell.value());
    }

    private String text(byte[] bytes, int from, Variable variable) {
        return in.decode(bytes, from, () -> "row " + row + " of column " + Cell.quote(variable.name()));
    }

    private byte[] longString() throws IOException {
        int variableWidth = layout.format == 117 ? 4 : layout.isWide() ? 3 : 2;
        StringKey key = new StringKey(in.unsigned(variableWidth), in.unsigned(8 - variableWidth));
        in.require(longStrings.containsKey(key) || (key.variable() == 0 && key.observation() == 0));
        return longStrings.getOrDefault(key, new byte[0]);
    }

    @Override
    public long position() {
        return row;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
