package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.read;
import static dev.cdt.io.Fixtures.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.data.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodebookTest {
    @TempDir
    Path folder;

    private TableReader with(String rows) throws IOException {
        return READER.codebook(Files.writeString(folder.resolve("codebook.csv"), "column,value,label\n" + rows));
    }

    @Test
    void labelsNameTheCodesUnlessTheCodesAreAskedFor() throws IOException {
        TableReader reader = with("arm,0,Drug\narm,1,Placebo\nsex,M,Male\nsex,F,Female\n");
        String csv = "arm,sex\n0,M\n1.0,F\n,M\n";

        Table table = read(reader, csv).table();
        assertThat(texts(table.column("arm"))).containsExactly("Drug", "Placebo", "");
        assertThat(texts(table.column("sex"))).containsExactly("Male", "Female", "Male");
        assertThat(read(reader.codes(List.of("arm")), csv).table().column("arm").toArray())
                .containsExactly(0, 1, Double.NaN);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 2 3 4|4=Don't know|4",
                "0 5 10 99|99=Verweigert|99",
                "1 2 -9|-9=Keine Angabe|-9",
                "1 2 9|1=Ja 2=Nein 9=Unklar|9"
            })
    void aLabelledCodeOutsideTheAmountsIsAStop(String values, String labels, String code) throws IOException {
        TableReader reader = labelled(labels);
        assertThatThrownBy(() -> read(reader, "y\n" + values.replace(' ', '\n')))
                .hasMessageContainingAll("label of " + code, "--missing");
        assertThat(read(reader.missing(List.of(code)), "y\n" + values.replace(' ', '\n'))
                        .table()
                        .column("y")
                        .hasMissing())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 3 5 7|1=Never 7=Always",
                "-3 -2 -1 0|-3=Worst -2=Worse -1=Bad 0=Same",
                "20 60 99|99=99 or more",
                "1 2 3|2=Don't know",
                "0 40 100|100=Best"
            })
    void theLabelledPointsOfAScaleAreAmounts(String values, String labels) throws IOException {
        assertThat(texts(read(labelled(labels), "y\n" + values.replace(' ', '\n'))
                        .table()
                        .column("y")))
                .containsExactly(values.split(" "));
    }

    private TableReader labelled(String labels) throws IOException {
        return with(labels.replaceAll(" ?(-?\\d+)=", "\ny,$1,")).codes(List.of("y"));
    }

    @Test
    void statedCategoriesKeepTheirOrderAndAreNeverMerged() throws IOException {
        LoadedTable loaded = read(
                with("g,aa,\ng,AA,\ng,7,\ng,007,\ng,NA,\ng,unknown,\n").missing(List.of("unknown")),
                "g,y\n007,1\n7,1\nNA,1\nAA,1\naa,1\n,1\nunknown,1\n");

        assertThat(loaded.table().column("g").levels()).containsExactly("aa", "AA", "7", "007", "NA");
        assertThat(texts(loaded.table().column("g"))).containsExactly("007", "7", "NA", "AA", "aa", "", "");
        assertThat(loaded.warnings()).isEmpty();
    }

    @Test
    void aCodebookThatDoesNotFitTheDataIsRefused() {
        assertThatThrownBy(() -> read(with("g,a,\n"), "g,y\na,1\nb,2\n"))
                .hasMessageContainingAll("\"b\" in line 3", "the codebook does not list");
        assertThatThrownBy(() -> read(with("group,a,\n"), "g,y\na,1\n"))
                .hasMessageContainingAll("a column that the data lack", "group");
        assertThatThrownBy(() -> with("g,1,One\ng,1,Uno\n")).hasMessageContaining("a second label in line 3");
        assertThatThrownBy(() -> READER.codebook(Files.writeString(folder.resolve("other.csv"), "a,b\n1,2\n")))
                .hasMessageContaining("must be column,value,label");
    }
}
