package dev.cdt.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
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
}
