package dev.cdt.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.testsupport.Prerequisites;
import org.junit.jupiter.api.Test;

class RealStudiesTest {
    @Test
    void readsSpaceSeparatedText() {
        LoadedTable loaded = TableReader.create().read(Prerequisites.sharedData("ACTG175.txt"));
        assertThat(loaded.table().rowCount()).isEqualTo(2139);
        assertThat(loaded.table().columns()).hasSize(27).noneMatch(Column::isCategorical);
        assertThat(loaded.table().column("cd496").hasMissing()).isTrue();
        assertThat(loaded.warnings()).isEmpty();
    }

    @Test
    void readsCategoriesThatHoldCommasAndCurrencySigns() {
        LoadedTable loaded = TableReader.create().read(Prerequisites.sharedData("hillstrom.csv"));
        assertThat(loaded.table().rowCount()).isEqualTo(64_000);
        assertThat(loaded.table().column("history_segment").levels()).hasSize(7);
        assertThat(loaded.table().column("history").kind()).isEqualTo(Column.Kind.NUMERIC);
        assertThat(loaded.warnings()).isEmpty();
    }

    @Test
    void readsAFileThatStataWrote() {
        Table table = TableReader.create()
                .read(Prerequisites.sharedData("nsw_mixtape.dta"))
                .table();
        double[] sums = new double[2];
        int[] counts = new int[2];
        for (int row = 0; row < table.rowCount(); row++) {
            int arm = (int) table.column("treat").get(row);
            sums[arm] += table.column("re78").get(row);
            counts[arm]++;
        }
        assertThat(table.rowCount()).isEqualTo(445);
        assertThat(sums[1] / counts[1] - sums[0] / counts[0]).isCloseTo(1794.342, within(5e-4));
    }
}
