package dev.cdt.io.stata;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Limits;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** What precedes the data in a Stata file, as "help dta" describes formats 113 to 121. From 117 its parts are tagged. */
final class Layout {
    private static final int MAP_ENTRIES = 14;

    final int format;
    final long rows;
    final List<Variable> variables = new ArrayList<>();

    private final Bytes in;

    /** Reads up to the first row. */
    Layout(Bytes in) throws IOException {
        this.in = in;
        boolean tagged = in.accept("<stata_dta><header><release>");
        this.format = tagged ? taggedFormat() : (int) in.unsigned(1);
        in.require(tagged || format != '<');
        if (format < 113 || format > 121 || tagged != isTagged()) {
            throw new InputException(in.file() + " is in Stata's format " + format + ", and cdt reads 113 to 121."
                    + " In Stata, use \"saveold\" or \"export delimited\".");
        }
        if (format >= 118) {
            in.declare(StandardCharsets.UTF_8);
        }
        readByteOrder();
        long columns = in.unsigned(isWide() ? 4 : 2);
        Limits.checkColumns(columns, in.file());
        tag("</K><N>");
        this.rows = in.unsigned(format >= 118 ? 8 : 4);
        skipTitleAndMap();
        readVariables((int) columns);
        skipCharacteristics();
    }

    boolean isTagged() {
        return format >= 117;
    }

    /** Whether there may be over 32,767 variables. Formats 120 and 121 are 118 and 119 with aliases. */
    boolean isWide() {
        return format == 119 || format == 121;
    }

    int nameWidth() {
        return format >= 118 ? 129 : 33;
    }

    /** Passes tags, in the formats that have them. */
    void tag(String tags) throws IOException {
        if (isTagged()) {
            in.expect(tags);
        }
    }

    private int taggedFormat() throws IOException {
        int number = 0;
        for (byte digit : in.take(3)) {
            in.require(digit >= '0' && digit <= '9');
            number = number * 10 + (digit - '0');
        }
        return number;
    }

    private void readByteOrder() throws IOException {
        if (!isTagged()) {
            in.bigEndian(in.unsigned(1) == 1);
            in.skip(2);
            return;
        }
        in.expect("</release><byteorder>");
        boolean big = in.accept("MSF");
        in.require(big || in.accept("LSF"));
        in.bigEndian(big);
        in.expect("</byteorder><K>");
    }

    private void skipTitleAndMap() throws IOException {
        if (!isTagged()) {
            in.skip(81 + 18);
            return;
        }
        in.expect("</N><label>");
        in.skip(in.unsigned(format >= 118 ? 2 : 1));
        in.expect("</label><timestamp>");
        in.skip(in.unsigned(1));
        in.expect("</timestamp></header><map>");
        in.skip(MAP_ENTRIES * 8L);
        in.expect("</map>");
    }

    private void readVariables(int count) throws IOException {
        tag("<variable_types>");
        int[] types = new int[count];
        for (int j = 0; j < count; j++) {
            types[j] = isTagged() ? (int) in.unsigned(2) : modernType((int) in.unsigned(1));
        }
        tag("</variable_types><varnames>");
        List<String> names = texts(count, nameWidth());
        tag("</varnames><sortlist>");
        in.skip((count + 1L) * (isWide() ? 4 : 2));
        tag("</sortlist><formats>");
        List<String> formats = texts(count, format >= 118 ? 57 : format >= 114 ? 49 : 12);
        tag("</formats><value_label_names>");
        List<String> labelSets = texts(count, nameWidth());
        tag("</value_label_names><variable_labels>");
        in.skip((long) count * (format >= 118 ? 321 : 81));
        tag("</variable_labels>");
        for (int j = 0; j < count; j++) {
            variables.add(new Variable(names.get(j), types[j], Calendar.of(formats.get(j)), labelSets.get(j)));
        }
    }

    /** The old codes 251 to 255 run from byte to double, and the new ones the other way. */
    private static int modernType(int old) {
        return old > 250 ? Variable.BYTE - (old - 251) : old;
    }

    private List<String> texts(int count, int width) throws IOException {
        List<String> texts = new ArrayList<>();
        for (int j = 0; j < count; j++) {
            texts.add(in.text(width));
        }
        return texts;
    }

    private void skipCharacteristics() throws IOException {
        if (!isTagged()) {
            boolean more = true;
            while (more) {
                more = in.unsigned(1) != 0;
                in.skip(in.unsigned(4));
            }
            return;
        }
        in.expect("<characteristics>");
        while (in.accept("<ch>")) {
            in.skip(in.unsigned(4));
            in.expect("</ch>");
        }
        in.expect("</characteristics><data>");
    }
}
