package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.read;
import static dev.cdt.io.Fixtures.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StataTest {
    private static final TableReader WITHOUT_ALIAS = READER.exclude(List.of("income"));
    private static final int ALIAS = 65_525;
    private static final int DOUBLE = 65_526;
    private static final int LONG_STRING = 32_768;

    /** One row: an alias, which takes no bytes, a long string, and a number in the given display format. */
    private static byte[] file(int format, String display, double value) {
        boolean wide = format == 121;
        ByteBuffer out = ByteBuffer.allocate(4000).order(ByteOrder.LITTLE_ENDIAN);
        put(out, "<stata_dta><header><release>" + format + "</release><byteorder>LSF</byteorder><K>", 0);
        put(out, "\3", wide ? 4 : 2);
        put(out, "</K><N>", 0).putLong(1);
        put(out, "</N><label>\0\0</label><timestamp>\0</timestamp></header><map>", 0)
                .put(new byte[14 * 8]);
        put(out, "</map><variable_types>", 0)
                .putChar((char) ALIAS)
                .putChar((char) LONG_STRING)
                .putChar((char) DOUBLE);
        put(out, "</variable_types><varnames>", 0);
        List.of("income", "note", "seen").forEach(name -> put(out, name, 129));
        put(out, "</varnames><sortlist>", 0).put(new byte[4 * (wide ? 4 : 2)]);
        put(out, "</sortlist><formats>", 0);
        List.of("%9.0g", "%9s", display).forEach(name -> put(out, name, 57));
        put(out, "</formats><value_label_names>", 0).put(new byte[3 * 129]);
        put(out, "</value_label_names><variable_labels>", 0).put(new byte[3 * 321]);
        put(out, "</variable_labels><characteristics></characteristics><data>", 0);
        out.putLong(2 | (1L << (wide ? 24 : 16))).putDouble(value);
        put(out, "</data><strls>GSO", 0).putInt(2).putLong(1).put((byte) 130).putInt(5);
        put(out, "word\0</strls><value_labels></value_labels></stata_dta>", 0);
        return Arrays.copyOf(out.array(), out.position());
    }

    private static ByteBuffer put(ByteBuffer out, String text, int width) {
        return out.put(Arrays.copyOf(text.getBytes(StandardCharsets.US_ASCII), Math.max(width, text.length())));
    }

    @ParameterizedTest
    @ValueSource(ints = {120, 121})
    void anAliasIsRefusedUnlessLeftOut(int format) {
        LoadedTable loaded = read(WITHOUT_ALIAS, file(format, "%9.0g", 1.5));
        assertThat(loaded.table().columns().stream().map(column -> column.text(0)))
                .containsExactly("word", "1.5");
        assertThat(loaded.unusedColumns()).isEmpty();
        assertThatThrownBy(() -> read(READER, file(format, "%9.0g", 1.5)))
                .hasMessageContainingAll("\"income\"", "frunalias", "--exclude");
    }

    /** The second column is TAI - UTC less its first 10 seconds, and 23:59:60 is read as 23:59:59. */
    @ParameterizedTest
    @CsvSource({
        "1955-03-01T00:00:05, 0",
        "1972-06-30T23:59:59, 0",
        "1972-07-01T00:00:01, 1",
        "2000-01-01T12:00:01, 22",
        "2016-12-31T23:59:59, 26",
        "2016-12-31T23:59:59, 27",
        "2017-01-01T00:00:01, 27",
        "2024-02-29T23:59:50, 27"
    })
    void leapSecondsAreTakenOut(String moment, int leaps) {
        double plain =
                (double) ChronoUnit.MILLIS.between(LocalDateTime.of(1960, 1, 1, 0, 0), LocalDateTime.parse(moment));
        assertThat(texts(read(WITHOUT_ALIAS, file(120, "%tC", plain + 1000.0 * leaps))
                        .table()
                        .column("seen")))
                .containsExactly(moment);
        assertThat(texts(read(WITHOUT_ALIAS, file(120, "%tc", plain)).table().column("seen")))
                .containsExactly(moment);
    }
}
