package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.read;
import static dev.cdt.io.Fixtures.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnusedColumnsTest {
    @Test
    void nothingInThemIsAnErrorOrAWarning() {
        LoadedTable loaded = read(READER.only(List.of("y")), """
                y,age,day,vague,mixed,twice,twice
                1,30,2024-03-01,01/02/2024,5,a,c
                2,NA,2024-03-02,01/02/2024,five,b,d
                3,50,,02/03/2024,5,a,e
                """);
        Table unused = Table.of(loaded.unusedColumns());

        assertThat(loaded.warnings()).isEmpty();
        assertThat(unused.names()).containsExactly("age", "day", "vague", "mixed", "twice");
        assertThat(unused.column("age").toArray()).containsExactly(30, Double.NaN, 50);
        assertThat(unused.column("day").kind()).isEqualTo(Column.Kind.DATE);
        assertThat(texts(unused.column("day"))).containsExactly("2024-03-01", "2024-03-02", "");
        assertThat(unused.column("vague").levels()).containsExactly("01/02/2024", "02/03/2024");
        assertThat(texts(unused.column("mixed"))).containsExactly("5", "five", "5");
    }

    @Test
    void longIdsStillShowWhichRowsAgreeThoughTheirTextIsNotKept() {
        StringBuilder csv = new StringBuilder("y,user,digits,note,late,at\n");
        for (int row = 0; row < 6000; row++) {
            int user = row % 3000;
            csv.append("1,u" + user + "," + (9_007_199_254_740_992L + user) + ",note " + row + ","
                    + (row == 5999 ? "none" : user) + "," + LocalDate.EPOCH.plusDays(row) + "\n");
        }
        Table unused = Table.of(read(READER.exclude(List.of("user", "digits", "note", "late", "at")), csv.toString())
                .unusedColumns());

        assertThat(unused.names()).containsExactly("user", "digits", "late", "at");
        for (String name : List.of("user", "digits")) {
            assertThat(unused.column(name).levels()).hasSize(3000);
            assertThat(unused.column(name).get(7)).isEqualTo(unused.column(name).get(3007));
        }
        assertThat(unused.column("late").levels()).hasSize(3001);
        assertThat(unused.column("at").text(5999))
                .isEqualTo(LocalDate.EPOCH.plusDays(5999).toString());
    }
}
