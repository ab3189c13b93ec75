package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.read;
import static dev.cdt.io.Fixtures.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Table;
import dev.cdt.io.source.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class DelimitedTextTest {
    private static void assertRefused(String text, String... parts) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(InputException.class).hasMessageContainingAll(parts);
    }

    @Test
    void quotedCellsMayHoldLineEndsAndLinesAreStillCounted() {
        assertThat(texts(read("a,b\n\"x\ny\",1\nz,2\n").table().column("a"))).containsExactly("x\ny", "z");
        assertRefused("a,b\n\"x\r\ny\",1\nz,2\nw,oops\n", "\"oops\" in line 5");
    }

    @Test
    void raggedAndUnclosedLinesAreNamed() {
        assertRefused("a,b,c\n1,2,3\n4,5,6\n7,8\n", "2 cells in line 4");
        assertRefused("a,b,c\n1,2,3\n4,5,6,7\n7,8,9\n", "4 cells in line 3");
        assertRefused("a,b\n1,2\n3,\"x\n4,y\n", "line 3", "never closes");
    }

    @Test
    void filesWithoutATableAreRefused() {
        assertRefused("", "empty");
        assertRefused("\n \n", "empty");
        assertRefused("a,b\n", "no rows");
        assertRefused("1,2.5\n3,4.5\n", "column names", "--header-line");
        assertRefused("a,a\n1,2\n", "two columns named \"a\"");
        assertThatThrownBy(() -> READER.read(Path.of("absent.csv"))).hasMessageContaining("no file absent.csv");
        assertThatThrownBy(() -> READER.read(Path.of("."))).hasMessageContaining("folder");
    }

    @Test
    void aHeaderIsNotMistakenForATitle() {
        assertThat(read("name,city\nAnn,Rome\nBo,Oslo\n").table().rowCount()).isEqualTo(2);
        assertThat(read("a,b,c,d\n1,,,\n2,,,\n3,1,1,1\n").table().rowCount()).isEqualTo(3);
        assertThat(read(READER.exclude(List.of("unnamed_3", "unnamed_4")), "a,b,,\n1,2,x,\n3,4,y,z\n5,6,,z\n")
                        .table()
                        .names())
                .containsExactly("a", "b");
        assertThat(read("#,b\n1,2\n3,4\n").table().names()).containsExactly("#", "b");
        assertThat(texts(read("city\nNew York\nSan Jose\nLos Angeles\n").table().column("city")))
                .hasSize(3);
    }

    @Test
    void theUserCanSettleTheLayout() {
        Table table = read(READER.headerLine(2).delimiter(":"), "x:y\n2020:2021\n1:2\n")
                .table();
        assertThat(table.column("2021").toArray()).containsExactly(2);
    }

    @Test
    void skippedLinesAreReportedAndAColumnNeedsAName() {
        assertThat(read("Title\na,b,c\n1,2,3\n\n4,5,6\n\n").warnings())
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("line 2", "--header-line"),
                        warning -> assertThat(warning).contains("1 blank row "));
        assertRefused("a,,c\n1,2,3\n4,5,6\n", "Column 2", "no name", "--exclude \"unnamed_2\"");
    }

    @Test
    void columnsThatAreNotChosenAreNotParsed() {
        String text = "a,b,b2\n1,1,1\n2,oops,2\n3,3,3\n";
        assertThat(read(READER.only(List.of("b2", "a")), text).table().names()).containsExactly("a", "b2");
        assertThat(read(READER.exclude(List.of("b")), text).table().names()).containsExactly("a", "b2");
        assertThatThrownBy(() -> read(READER.exclude(List.of("bb")), text))
                .hasMessageContainingAll("Did you mean \"b\"", "a, b, b2");
    }

    @Test
    void bytesThatAreNotUtf8AreAStopHoweverLate() {
        byte[] text = ("a,b\n" + "1,plain\n".repeat(20_000) + "2,lääke\n").getBytes(Charset.forName("windows-1252"));

        assertThatThrownBy(() -> read(READER, text)).hasMessageContainingAll("line 20002", "--encoding windows-1252");
        assertThat(read(READER.encoding("windows-1252"), text)
                        .table()
                        .column("b")
                        .levels())
                .containsExactly("lääke", "plain");
    }

    @Test
    void otherEncodingsAreNamed() {
        byte[] russian =
                ("город;возраст\n" + "Москва;30\nНовосибирск;41\n".repeat(9)).getBytes(Charset.forName("windows-1251"));
        assertThatThrownBy(() -> read(READER, russian)).hasMessageContainingAll("line 1", "--encoding");
        assertThat(read(READER.encoding("windows-1251"), russian).table().names())
                .containsExactly("город", "возраст");
        byte[] polish = "a,b\nŁódź,1\n".getBytes(Charset.forName("windows-1250"));
        assertThat(read(READER.encoding("cp1250"), polish).table().column("a").levels())
                .containsExactly("Łódź");
        assertThatThrownBy(() -> read(READER.encoding("UTF-8"), polish))
                .hasMessageContainingAll("line 2", "--encoding");
    }

    @Test
    void everyMemberOfAGzipFileIsRead() throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(Fixtures.gzip("a,b\n1,2\n".getBytes(StandardCharsets.UTF_8)));
        joined.write(Fixtures.gzip("3,4\n".getBytes(StandardCharsets.UTF_8)));
        assertThat(read(READER, joined.toByteArray()).table().column("a").toArray())
                .containsExactly(1, 3);
    }

    @Test
    void limitsAreStated() {
        assertRefused("a,".repeat(100_001) + "\n1\n", "100,000 columns");
        assertRefused("a,b\n1," + "x".repeat(1_000_001) + "\n", "1,000,000 characters", "line 2");
        assertThatThrownBy(() -> Limits.checkUnpacked(300L << 20, 1 << 20, "data"))
                .hasMessageContaining("200 times");
    }

    @Test
    void anInterruptStopsTheRead() {
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> read("a,b\n1,2\n")).isInstanceOf(CancellationException.class);
        } finally {
            Thread.interrupted();
        }
    }
}
